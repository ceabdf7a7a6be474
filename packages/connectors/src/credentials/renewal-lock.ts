import { setTimeout as sleep } from 'node:timers/promises'
import { Presence } from '@keywick/db'
import { RetryLaterError } from '../errors.js'
import type { ConnectorTables } from '../tables.js'

/** Longer than any renewal takes. It frees a lock whose living owner could not. */
const LEASE_MS = 120_000
const WAIT_MS = 35_000

/**
 * Lets one process at a time renew a credential. It is a row and not a transaction, so that nothing
 * else waits for the provider. A process asks once at a time for each key.
 */
export class RenewalLock {
  readonly #db: ConnectorTables
  readonly #presence: Presence
  #announcing: Promise<void> | undefined

  constructor(db: ConnectorTables) {
    this.#db = db
    this.#presence = new Presence(db)
  }

  async take(key: string, signal: AbortSignal): Promise<void> {
    // Only now, because most processes never renew anything.
    this.#announcing ??= this.#presence.start().catch((error) => {
      this.#announcing = undefined
      throw error
    })
    await this.#announcing
    const deadline = performance.now() + WAIT_MS
    for (let pause = 10; !(await this.#tryToTake(key)); pause = Math.min(pause * 2, 250)) {
      if (performance.now() > deadline) {
        const message = 'Another server is still renewing the credential. Try again shortly.'
        throw new RetryLaterError('busy', message, 5)
      }
      await sleep(pause, undefined, { signal })
    }
  }

  async release(key: string): Promise<void> {
    const lock = this.#db.deleteFrom('wick_connector_renewals').where('key', '=', key)
    await lock.where('process_id', '=', this.#presence.id).execute()
  }

  close(): Promise<void> {
    return this.#presence.close()
  }

  async #tryToTake(key: string): Promise<boolean> {
    const own = { key, process_id: this.#presence.id, ends_at: Date.now() + LEASE_MS }
    const locks = this.#db.selectFrom('wick_connector_renewals').selectAll()
    const held = await locks.where('key', '=', key).executeTakeFirst()
    if (held) {
      const isLeft = held.process_id === own.process_id || held.ends_at < Date.now()
      if (!isLeft && (await this.#presence.deadAmong([held.process_id])).length === 0) return false
    }
    const taken = await this.#db
      .insertInto('wick_connector_renewals')
      .values(own)
      .onConflict((conflict) =>
        conflict
          .column('key')
          .doUpdateSet(own)
          .where('wick_connector_renewals.process_id', '=', held?.process_id ?? '')
          .where('wick_connector_renewals.ends_at', '=', held?.ends_at ?? 0),
      )
      .returning('key')
      .executeTakeFirst()
    return taken !== undefined
  }
}
