import { APP, type ConfigService } from '@keywick/configs'
import { engineOf, sql } from '@keywick/db'
import { RetryLaterError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import { callSettings } from '../settings.js'
import type { ConnectorTables } from '../tables.js'

const WINDOW_MS = 60_000

export interface Limit {
  /** What is counted, such as `user:<id>`. */
  key: string
  perMinute: number
  /** The start of a refusal, such as "You may make". */
  subject: string
}

/** The limits that a user's call to an instance counts against, if there are any. */
export function limitsOn(
  userId: string,
  { id, label, callsPerMinute }: Instance,
  configs: ConfigService,
): Limit[] | undefined {
  const { userCallsPerMinute } = configs.read(APP, callSettings)
  if (!userCallsPerMinute && !callsPerMinute) return undefined
  return [
    { key: `user:${userId}`, perMinute: userCallsPerMinute ?? 0, subject: 'You may make' },
    { key: `connector:${id}`, perMinute: callsPerMinute ?? 0, subject: `"${label}" takes` },
  ].filter(({ perMinute }) => perMinute > 0)
}

function rateLimited({ subject, perMinute }: Limit, waitMs: number): Error {
  const seconds = Math.ceil(Math.min(waitMs, WINDOW_MS) / 1000)
  const calls = `${perMinute} call${perMinute === 1 ? '' : 's'}`
  const message = `Too many calls. ${subject} ${calls} a minute. Retry in ${seconds} s.`
  return new RetryLaterError('rate_limited', message, seconds)
}

/** Counts calls in the database, so that every process shares one count. A first call opens a minute. */
export class RateLimiter {
  readonly #db: ConnectorTables
  /** Minutes known to be used up, so that a flood is refused without the database. */
  readonly #spent = new Map<string, { perMinute: number; until: number }>()

  constructor(db: ConnectorTables) {
    this.#db = db
  }

  /** Counts one call against all the limits, or against none and throws `rate_limited`. */
  async take(limits: readonly Limit[]): Promise<void> {
    const [longest] = limits
      .map((limit) => ({ limit, waitMs: this.#knownWait(limit) }))
      .sort((a, b) => b.waitMs - a.waitMs)
    if (longest && longest.waitMs > 0) throw rateLimited(longest.limit, longest.waitMs)

    const taken: { key: string; endsAt: number }[] = []
    for (const limit of limits) {
      const { key, perMinute } = limit
      const { calls, ends_at: endsAt, wait_ms: waitMs } = await this.#count(key)
      taken.push({ key, endsAt })
      if (calls <= perMinute) continue
      this.#spent.set(key, { perMinute, until: Date.now() + waitMs })
      for (const each of taken) await this.#giveBack(each.key, each.endsAt)
      throw rateLimited(limit, waitMs)
    }
  }

  #knownWait({ key, perMinute }: Limit): number {
    const spent = this.#spent.get(key)
    const waitMs = spent?.perMinute === perMinute ? spent.until - Date.now() : 0
    if (waitMs > 0 && waitMs <= WINDOW_MS) return waitMs
    this.#spent.delete(key)
    return 0
  }

  async #count(key: string) {
    // The server's clock, because those of the nodes differ.
    const now =
      engineOf(this.#db) === 'postgres'
        ? sql<number>`floor(extract(epoch from now()) * 1000)::double precision`
        : sql<number>`${Date.now()}`
    const end = sql<number>`${now} + ${sql.lit(WINDOW_MS)}`
    // A minute that ends too far ahead was opened before the clock was set back.
    const isOver = sql`(wick_connector_limits.ends_at <= ${now}
      or wick_connector_limits.ends_at > ${end} + ${sql.lit(WINDOW_MS)})`
    return this.#db
      .insertInto('wick_connector_limits')
      .values({ key, calls: 1, ends_at: end })
      .onConflict((row) =>
        row.column('key').doUpdateSet({
          calls: sql`case when ${isOver} then 1 else wick_connector_limits.calls + 1 end`,
          ends_at: sql`case when ${isOver} then ${end} else wick_connector_limits.ends_at end`,
        }),
      )
      .returning(['calls', 'ends_at', sql<number>`ends_at - ${now}`.as('wait_ms')])
      .executeTakeFirstOrThrow()
  }

  async #giveBack(key: string, endsAt: number): Promise<void> {
    await this.#db
      .updateTable('wick_connector_limits')
      .set({ calls: sql`calls - 1` })
      .where('key', '=', key)
      .where('ends_at', '=', endsAt)
      .execute()
  }
}
