import { onLateAbort } from '@keywick/support'
import type { Caller, Engine, Session } from './engine.js'

const IDLE_MS = 60_000

/** An instance's connections. They open when calls need them, and end when none has for a while. */
export class Pool {
  readonly #engine: Engine
  /** The last used comes last, so that a quiet time needs only one. */
  #idle: { session: Session; since: number }[] = []
  readonly #waiting = new Set<(session: Session | undefined) => void>()
  readonly #ending = new Set<Promise<void>>()
  readonly #sweeper = setInterval(() => this.#endIdle(IDLE_MS), IDLE_MS / 4).unref()
  #places = 0
  #isClosed = false

  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** A session that needs no wait, if there is one. */
  takeIdle(): Session | undefined {
    return this.#idle.at(-1)?.session.isUsable ? this.#idle.pop()?.session : undefined
  }

  /** Waits for a place until the caller goes. Every session must be given back. */
  async take(caller: Caller): Promise<Session> {
    let session = this.#idle.pop()?.session
    if (!session) {
      if (this.#places < this.#engine.maxConnections) this.#places++
      else session = await this.#waitForPlace(caller)
    }
    if (session?.isUsable) return session
    await session?.end()
    let fresh: Session | undefined
    try {
      fresh = this.#engine.newSession()
      await fresh.start()
      return fresh
    } catch (error) {
      if (fresh) this.#end(fresh)
      else this.#passOn(undefined)
      throw error
    }
  }

  giveBack(session: Session, isReusable: boolean): void {
    if (isReusable && session.isUsable && !this.#isClosed) this.#passOn(session)
    else this.#end(session)
  }

  async close(): Promise<void> {
    this.#isClosed = true
    clearInterval(this.#sweeper)
    this.#endIdle(0)
    await Promise.all(this.#ending)
  }

  #waitForPlace(caller: Caller): Promise<Session | undefined> {
    return new Promise((resolve, reject) => {
      const onTurn = (session: Session | undefined) => {
        stopListening()
        resolve(session)
      }
      const stopListening = onLateAbort(caller, (reason) => {
        this.#waiting.delete(onTurn)
        reject(reason)
      })
      this.#waiting.add(onTurn)
    })
  }

  /** Gives a place, with its session if it has one, to whoever has waited longest. */
  #passOn(session: Session | undefined): void {
    const [next] = this.#waiting
    if (next) {
      this.#waiting.delete(next)
      next(session)
    } else if (session) this.#idle.push({ session, since: performance.now() })
    else this.#places--
  }

  #end(session: Session): void {
    const ending = session.end().then(() => {
      this.#ending.delete(ending)
      this.#passOn(undefined)
    })
    this.#ending.add(ending)
  }

  #endIdle(forMs: number): void {
    const limit = performance.now() - forMs
    for (const { session, since } of this.#idle) if (since <= limit) this.#end(session)
    this.#idle = this.#idle.filter(({ since }) => since > limit)
  }
}
