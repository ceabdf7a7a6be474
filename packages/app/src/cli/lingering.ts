import { notice } from './output.js'

/** For what the program itself does after `main`, such as flushing its traces. */
const GRACE_MS = 2000

let timer: NodeJS.Timeout | undefined

function exit(): void {
  const holders = new Set(process.getActiveResourcesInfo())
  notice(`Exiting, although something is still open (${[...holders].join(', ')}).`)
  process.stdout.write('', () => process.stderr.write('', () => process.exit()))
}

/** A socket or a timer that a module has left open must not keep a finished command alive. */
export function exitIfLingering(): void {
  keepRunning()
  timer = setTimeout(exit, GRACE_MS).unref()
}

/** The program has more for an app to do. */
export function keepRunning(): void {
  clearTimeout(timer)
}
