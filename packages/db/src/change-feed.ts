import { sql } from 'kysely'
import { answerWithin } from './deadline.js'
import { type Database, engineOf } from './engine.js'
import { withTimeLimit } from './time-limit.js'

export const CHANNEL = 'wick_changes'

const POLL_MS = 200
/** With LISTEN, polling proves that nothing was missed, and covers a pooler that drops notices. */
const BACKSTOP_POLL_MS = 400
/** For how long after a look at the database its answer is relied on. */
const TRUSTED_MS = 1000
/** A look that takes longer has met a dead connection. */
const LOOK_MS = 3000
/** SQLite's one connection may be waiting out another process's lock. */
const WAIT_MS = { postgres: 3000, sqlite: 10_000 }

/** A topic's latest write. */
export interface Change {
  topic: string
  version: number
  subject: string | null
}

export const noChange = (topic: string): Change => ({ topic, version: 0, subject: null })

export interface Subscriber {
  topic: string
  /** Resolves with whether there was anything to load. */
  catchUp(change: Change): Promise<boolean>
}

type Listen = (onNotice: () => void) => () => Promise<void>

const listeners = new WeakMap<Database, Listen>()
const feeds = new WeakMap<Database, ChangeFeed>()

/** LISTEN needs a connection of its own, which Kysely cannot give. */
export function provideListener(db: Database, listen: Listen): void {
  listeners.set(db, listen)
}

/**
 * Gives nothing if this process's memory holds every write that is over a second old. Otherwise it
 * looks now, and resolves with the topics that had changed, or rejects if it cannot find out.
 */
export function catchUp(db: Database): Promise<string[]> | undefined {
  return feeds.get(db)?.catchUp()
}

/** Tells one Kysely instance's subscribers about other processes' writes. */
export class ChangeFeed {
  readonly subscribers = new Set<Subscriber>()
  readonly #db: Database
  readonly #timer: NodeJS.Timeout
  readonly #stopListening: (() => Promise<void>) | undefined
  /** When each topic was last loaded. */
  readonly #loadedAt = new Map<string, number>()
  #looking: Promise<void> | undefined
  #nextLook: Promise<void> | undefined
  #dataVersion: number | undefined
  /** When the last look that succeeded began. */
  #heardAt = performance.now()

  static join(db: Database, subscriber: Subscriber): ChangeFeed {
    const feed = feeds.get(db) ?? new ChangeFeed(db)
    feeds.set(db, feed)
    feed.subscribers.add(subscriber)
    return feed
  }

  private constructor(db: Database) {
    this.#db = withTimeLimit(db, LOOK_MS)
    // A failure leaves every version as it was, so the next poll tries again.
    const poll = () => void this.#look().catch(() => {})
    this.#stopListening = listeners.get(db)?.(poll)
    this.#timer = setInterval(poll, this.#stopListening ? BACKSTOP_POLL_MS : POLL_MS).unref()
  }

  async leave(db: Database, subscriber: Subscriber): Promise<void> {
    if (!this.subscribers.delete(subscriber) || this.subscribers.size > 0) return
    feeds.delete(db)
    clearInterval(this.#timer)
    await this.#stopListening?.()
    await this.#looking?.catch(() => {})
  }

  catchUp(): Promise<string[]> | undefined {
    const now = performance.now()
    if (now - this.#heardAt < TRUSTED_MS) return undefined
    return answerWithin(WAIT_MS[engineOf(this.#db)], this.#look()).then(() =>
      [...this.#loadedAt].flatMap(([topic, time]) => (time >= now ? topic : [])),
    )
  }

  /** A look that begins after this call. One at a time, and all who ask meanwhile share the next. */
  #look(): Promise<void> {
    if (this.#nextLook) return this.#nextLook
    if (this.#looking) {
      const again = () => {
        this.#nextLook = undefined
        return this.#look()
      }
      this.#nextLook = this.#looking.then(again, again)
      return this.#nextLook
    }
    this.#looking = this.#deliver().finally(() => {
      this.#looking = undefined
    })
    return this.#looking
  }

  async #deliver(): Promise<void> {
    if (this.subscribers.size === 0) return
    const began = performance.now()
    let dataVersion: number | undefined
    if (engineOf(this.#db) === 'sqlite') {
      const { rows } = await sql<{ data_version: number }>`pragma data_version`.execute(this.#db)
      dataVersion = rows[0]?.data_version
    }
    if (dataVersion === undefined || dataVersion !== this.#dataVersion) {
      const { rows } = await sql<Change>`select * from wick_changes`.execute(this.#db)
      // In the order of subscription, so a service never runs ahead of those it depends on.
      for (const subscriber of this.subscribers) {
        const { topic } = subscriber
        if (await subscriber.catchUp(rows.find((row) => row.topic === topic) ?? noChange(topic)))
          this.#loadedAt.set(topic, performance.now())
      }
    }
    this.#dataVersion = dataVersion
    this.#heardAt = began
  }
}
