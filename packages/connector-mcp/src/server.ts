import { setTimeout as sleep } from 'node:timers/promises'
import type { OpenContext, OperationChanges, OperationContext } from '@keywick/connectors'
import { errorMessage } from '@keywick/support'
import type { CallToolResult } from '@modelcontextprotocol/client'
import { McpServerError, SessionForgotten } from './errors.js'
import type { Session, ToolCall } from './session.js'
import type { Settings } from './settings.js'
import { BackOff } from './stdio/back-off.js'
import { Log } from './stdio/log.js'

/** A call waits out a pause of up to this. */
const SHORT_PAUSE_MS = 1000
/** How long calls wait to hear whether a new session's tools are still those that an admin saw. */
const REVIEW_WAIT_MS = 5000

/** What an instance's calls share: one session, made on demand and ended when idle. */
export class Server {
  readonly #context: OpenContext<Settings>
  readonly #log = new Log()
  readonly #backOff = new BackOff()
  readonly #closed = new AbortController()
  /** Also those that are being ended. */
  readonly #sessions = new Set<Session>()
  #session: Session | undefined
  #connecting: Promise<Session> | undefined
  #lastFault: string | undefined
  /** The session whose tools have been read. */
  #reviewed: Session | undefined
  #review: Promise<OperationChanges | undefined> | undefined
  #active = 0
  #idleTimer: NodeJS.Timeout | undefined

  constructor(context: OpenContext<Settings>) {
    this.#context = context
  }

  listTools(signal: AbortSignal, { isStored = true } = {}) {
    return this.#use(async (session) => {
      const list = await session.listTools(signal)
      if (isStored && !this.#review) this.#reviewed = session
      return list
    })
  }

  callTool(call: ToolCall, context: OperationContext): Promise<CallToolResult> {
    const ready = this.#reviewed
    return this.#use(async (session) => {
      if (this.#reviewed !== session) await this.#checkUnchanged(call.key, session)
      // Its caller may have gone while it waited for the server.
      if (session !== ready) context.signal.throwIfAborted()
      const result = await session.callTool(call, context)
      this.#backOff.worked()
      return result
    })
  }

  inspect(): { state: string; log: string } {
    return { state: this.#state(), log: this.#log.last(50) }
  }

  async close(): Promise<void> {
    this.#closed.abort()
    clearTimeout(this.#idleTimer)
    await this.#connecting?.catch(() => {})
    await Promise.all([...this.#sessions].map((session) => session.close()))
  }

  #state(): string {
    if (this.#session?.isOpen)
      return this.#session.pid ? `Running as process ${this.#session.pid}.` : 'Connected.'
    return this.#connecting ? 'Starting.' : this.#whyNotRunning()
  }

  #whyNotRunning(): string {
    const seconds = Math.ceil(this.#backOff.pauseMs / 1000)
    const next = seconds ? `It is tried again after ${seconds} s.` : 'The next call starts it.'
    return this.#lastFault ? `Failed: ${this.#lastFault} ${next}` : `Idle. ${next}`
  }

  async #use<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    this.#active++
    try {
      return await work(this.#session?.isOpen ? this.#session : await this.#connect())
    } catch (error) {
      // The only repeat: a request that may have arrived is never sent again.
      if (!(error instanceof SessionForgotten)) throw error
      return await work(this.#session?.isOpen ? this.#session : await this.#connect())
    } finally {
      if (--this.#active === 0) this.#startIdling()
    }
  }

  #startIdling(): void {
    if (this.#closed.signal.aborted) return
    const endIfIdle = () => this.#active === 0 && this.#session?.close()
    this.#idleTimer ??= setTimeout(endIfIdle, this.#context.config.idleSeconds * 1000).unref()
    this.#idleTimer.refresh()
  }

  /** A server that has just started may be another version of itself. */
  async #checkUnchanged(key: string, session: Session): Promise<void> {
    this.#review ??= Promise.race([
      this.#context.refresh(),
      sleep(REVIEW_WAIT_MS, undefined, { ref: false }),
    ]).finally(() => {
      this.#review = undefined
      this.#reviewed = session
    })
    if (!(await this.#review)?.changed.some((change) => change.key === key)) return
    throw new McpServerError(
      'operation_off',
      `The tool "${key}" has changed on its server, and is off until an admin has seen how.`,
    )
  }

  #connect(): Promise<Session> {
    this.#connecting ??= this.#newSession().finally(() => {
      this.#connecting = undefined
    })
    return this.#connecting
  }

  async #newSession(): Promise<Session> {
    const { config: settings, fetch, refresh } = this.#context
    const { signal } = this.#closed
    if (!settings.url && !settings.command)
      throw new McpServerError('needs_setup', 'It needs setup. An admin must set url or command.')
    const { pauseMs } = this.#backOff
    if (pauseMs > SHORT_PAUSE_MS) throw new McpServerError('upstream_failed', this.#whyNotRunning())
    if (pauseMs > 0) await sleep(pauseMs, undefined, { signal })
    const { connect } = await import('./connect.js')
    const way = { settings, fetch, signal, log: this.#log, onToolsChanged: () => void refresh() }
    const session = await connect(way).catch((error) => {
      this.#failed(error)
      throw error
    })
    this.#sessions.add(session)
    session.onEnd = (fault) => {
      if (fault) this.#failed(fault)
      void session.close().then(() => this.#sessions.delete(session))
    }
    this.#lastFault = undefined
    this.#session = session
    return session
  }

  #failed(fault: unknown): void {
    this.#lastFault = errorMessage(fault).replace(
      /( before it answered)?\.( Its last words.*)?$/s,
      '.',
    )
    if (this.#context.config.command) this.#backOff.failed()
  }
}
