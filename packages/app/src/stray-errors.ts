import { inspect } from 'node:util'
import { Redactor } from '@keywick/configs/redaction'
import { ConnectorError, containStrayError } from '@keywick/connectors'
import { containJobError } from '@keywick/job'
import { containToolError } from '@keywick/tool'
import type { Services } from './services.js'

/** What an operation's `signal` and `fetch` fail with. Any caller can bring it about by hanging up. */
const isFromCall = (error: unknown) =>
  error instanceof ConnectorError ||
  (error instanceof Error && error.cause instanceof ConnectorError)

/** Gives an error to the call, job or tool whose work it came from. Returns whether there was one. */
function contain(error: unknown): boolean {
  return (
    containStrayError(error) ||
    isFromCall(error) ||
    containJobError(error) ||
    containToolError(error)
  )
}

/** With no module to blame, the secrets of all are taken out. */
function redacted(error: unknown, { configs, connectors, jobs, tools, options }: Services): string {
  const redactor = new Redactor(configs)
  for (const { owner, connector } of connectors.list())
    if (connector) redactor.read(owner, connector.config)
  for (const { owner, job } of jobs.list()) redactor.read(owner, job.config)
  for (const { key, owner } of tools.list()) {
    const tool = options.tools?.find((each) => each.key === key)
    if (tool) redactor.read(owner, tool.config)
  }
  return redactor.redact(inspect(error, { maxStringLength: null, breakLength: Infinity }))
}

/**
 * Keeps a module's forgotten promise or timer from ending the process, and all other work with it.
 * Any other stray error still ends it. Only for a process that the app owns.
 */
export async function containingStrayErrors<Result>(
  work: () => Promise<Result>,
  running: () => Services | undefined = () => undefined,
): Promise<Result> {
  function onStrayError(error: unknown): void {
    if (contain(error)) return
    const services = running()
    console.error(services ? redacted(error, services) : error)
    process.exit(1)
  }
  process.on('uncaughtException', onStrayError).on('unhandledRejection', onStrayError)
  try {
    return await work()
  } finally {
    process.off('uncaughtException', onStrayError).off('unhandledRejection', onStrayError)
  }
}

function onHostRejection(error: unknown): void {
  if (contain(error)) return
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`
  const isLenient = /--unhandled-rejections[= ](warn|none)/.test(flags)
  const isAlone = process.listeners('unhandledRejection').every((each) => each === onHostRejection)
  // What Node would have done without this listener.
  if (isAlone && !isLenient) throw error
}

/**
 * In another program's process: a request that we fail or cancel may reject a promise that its
 * module has not awaited yet. The host's own rejections end as they always did. Returns the way to stop.
 */
export function containStrayRejections(): () => void {
  process.on('unhandledRejection', onHostRejection)
  return () => void process.off('unhandledRejection', onHostRejection)
}
