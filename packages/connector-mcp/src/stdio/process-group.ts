import { type ChildProcess, spawnSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'

const GRACE_MS = 1000
const POLL_MS = 20

/** Says whether any process was there to get the signal. */
export function signalGroup({ pid, exitCode }: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  if (pid === undefined) return false
  if (process.platform === 'win32') {
    if (signal && exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'])
    return exitCode === null
  }
  try {
    return process.kill(-pid, signal)
  } catch {
    return false
  }
}

async function waitWhile(condition: () => boolean): Promise<void> {
  const deadline = performance.now() + GRACE_MS
  while (condition() && performance.now() < deadline) await sleep(POLL_MS)
}

/** Ends a program and all that it has started: by closing its input, then politely, then by force. */
export async function endGroup(child: ChildProcess): Promise<void> {
  const isRunning = () => child.pid !== undefined && child.exitCode === null && !child.signalCode
  child.stdin?.end()
  await waitWhile(isRunning)
  if (!signalGroup(child, 'SIGTERM')) return
  await waitWhile(() => signalGroup(child, 0))
  signalGroup(child, 'SIGKILL')
  await waitWhile(isRunning)
}
