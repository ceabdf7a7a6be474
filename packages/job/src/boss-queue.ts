import { CompiledQuery, sql } from '@keywick/db'
import { errorCode } from '@keywick/support'
import type PgBoss from 'pg-boss'
import { type BossSchema, explainRefusal, findBossSchema } from './boss-schema.js'
import type { Queue } from './queue.js'
import type { JobTables, RunRow } from './tables.js'

/** "wjob" in ASCII. */
const SETUP_LOCK = 0x776a6f62
const NO_RIGHT = '42501'
/** Retries and time limits are the same on both engines, so pg-boss's own stay out of the way. */
const SEND_OPTIONS = { retryLimit: 0, expireInHours: 23 }

const through = (db: JobTables): PgBoss.Db => ({
  executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)),
})

/** Runs pg-boss's own statements, each on one connection, so that a pool of one is enough. */
function housekeeping(db: JobTables, schema: BossSchema): PgBoss.Db {
  const locked = (statement: string) =>
    statement.replace('BEGIN;', `BEGIN; SELECT pg_advisory_xact_lock(${SETUP_LOCK});`)
  return {
    executeSql(text, values) {
      // Processes that make queues at the same moment would deadlock.
      if (text.startsWith(`SELECT ${schema.name}.create_queue(`)) {
        return db.transaction().execute(async (transaction) => {
          await sql`select pg_advisory_xact_lock(${SETUP_LOCK})`.execute(transaction)
          return through(transaction).executeSql(text, values)
        })
      }
      // Even with "if not exists", this needs the right to make schemas.
      const needed = schema.exists ? text.replace(/CREATE SCHEMA IF NOT EXISTS \w+\s*;/, '') : text
      // Some of its scripts begin a transaction. A failed one must not go back to the pool open.
      return db.connection().execute((connection) =>
        through(connection)
          .executeSql(locked(needed), values)
          .catch(async (error) => {
            await sql`rollback`.execute(connection).catch(() => {})
            throw errorCode(error) === NO_RIGHT
              ? await explainRefusal(connection, schema, error)
              : error
          }),
      )
    },
  }
}

/** pg-boss on the app's own connections, with a queue for each job. A run and its message share an id. */
export class BossQueue implements Queue {
  readonly #db: JobTables
  readonly #prepared = new Set<string>()
  #preparing: Promise<unknown> = Promise.resolve()
  #boss: PgBoss | undefined
  #prefix = ''

  constructor(db: JobTables) {
    this.#db = db
  }

  async prepare(key: string): Promise<void> {
    if (this.#prepared.has(key)) return
    const turn = this.#preparing.then(async () => {
      this.#boss ??= await this.#start()
      await this.#boss.createQueue(this.#prefix + key)
      this.#prepared.add(key)
    })
    this.#preparing = turn.catch(() => {})
    await turn
  }

  async add(transaction: JobTables, run: RunRow): Promise<void> {
    const options = { ...SEND_OPTIONS, id: run.id, startAfter: new Date(run.due_at) }
    const sent = await this.#boss?.send(
      this.#queueOf(run),
      {},
      { ...options, db: through(transaction) },
    )
    // The database has gone back to a time before the queue was made.
    if (!sent) this.#prepared.delete(run.job_key)
  }

  async take(transaction: JobTables, run: RunRow): Promise<boolean> {
    const [queue, options] = [this.#queueOf(run), { db: through(transaction) }]
    const [message] = (await this.#boss?.fetch(queue, options)) ?? []
    if (message) return message.id === run.id
    // A run has no message to fetch if it was copied from SQLite, was queued in another schema, or
    // outwaited pg-boss's retention, or if another install took its message.
    await this.#boss?.deleteJob(queue, run.id, options)
    await this.add(transaction, run)
    return false
  }

  async settle(transaction: JobTables, run: RunRow): Promise<void> {
    const [queue, options] = [this.#queueOf(run), { db: through(transaction) }]
    if (run.status === 'success') await this.#boss?.complete(queue, run.id, {}, options)
    else if (run.status === 'error') await this.#boss?.fail(queue, run.id, {}, options)
    else await this.#boss?.cancel(queue, run.id, options)
  }

  async close(): Promise<void> {
    await this.#preparing
    await this.#boss?.stop({ graceful: false })
    this.#boss = undefined
    this.#prepared.clear()
  }

  #queueOf(run: RunRow): string {
    return this.#prefix + run.job_key
  }

  async #start(): Promise<PgBoss> {
    const { default: Boss } = await import('pg-boss')
    const schema = await findBossSchema(this.#db)
    this.#prefix = schema.prefix
    const db = housekeeping(this.#db, schema)
    const boss = new Boss({ db, schema: schema.name, schedule: false })
    // Only its housekeeping reports here, which tries again by itself.
    boss.on('error', () => {})
    return boss.start()
  }
}
