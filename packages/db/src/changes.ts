import { randomInt } from 'node:crypto'
import { sql } from 'kysely'
import { CHANNEL, type Change, ChangeFeed, noChange, type Subscriber } from './change-feed.js'
import { type Database, engineOf } from './engine.js'

/** A set of tables that every process keeps in memory. */
export interface Topic {
  /**
   * Runs `work` in a transaction, one writer of the topic at a time. The write is in this process's
   * memory when the promise resolves, and in every other's within a second.
   *
   * @param subject - The one thing that `work` changes, so that only it is loaded again.
   */
  write<Result>(work: (transaction: Database) => Promise<Result>, subject?: string): Promise<Result>
  /** Stops watching. */
  close(): Promise<void>
}

/** A restore that fills table after table may still be at work, so loads are repeated for a while. */
const SETTLING_MS = 60_000
const SETTLING_LOAD_MS = 2000

/**
 * A version grows by a random step, so that a database which went back to an older copy does not
 * count up to a version that a process has seen. The step is stored in front of the subject.
 */
async function announce(transaction: Database, topic: string, subject?: string): Promise<Change> {
  const step = randomInt(2, 2 ** 20)
  const { rows } = await sql<Change>`
    insert into wick_changes values (${topic}, ${step}, ${subject === undefined ? null : `+${step} ${subject}`})
    on conflict (topic) do update
      set version = wick_changes.version + excluded.version, subject = excluded.subject
    returning *`.execute(transaction)
  if (engineOf(transaction) === 'postgres') await sql.raw(`notify ${CHANNEL}`).execute(transaction)
  return rows[0] as Change
}

/** The one thing that has changed since `loadedVersion`, if that is known. */
function subjectSince(loadedVersion: number, { version, subject }: Change): string | undefined {
  const prefix = `+${version - loadedVersion} `
  return subject?.startsWith(prefix) ? subject.slice(prefix.length) : undefined
}

async function latestChange(db: Database, topic: string): Promise<Change> {
  const { rows } = await sql<Change>`select * from wick_changes where topic = ${topic}`.execute(db)
  return rows[0] ?? noChange(topic)
}

/**
 * Calls `load` now and after each write to the topic by any process, never twice at once. `load`
 * gets the write's subject, or `undefined` when it must load everything. Run `migrate` first.
 */
export async function watchTopic(
  db: Database,
  topic: string,
  load: (subject: string | undefined) => Promise<void>,
): Promise<Topic> {
  let loadedVersion = Number.NEGATIVE_INFINITY
  let loadedAt = 0
  let settledAt = 0
  async function follow(heard: Change): Promise<boolean> {
    // A lower version is late news, unless the database says so again.
    const change = heard.version < loadedVersion ? await latestChange(db, topic) : heard
    const now = performance.now()
    if (change.version < loadedVersion) settledAt = now + SETTLING_MS
    const isDue = now < settledAt && now - loadedAt > SETTLING_LOAD_MS
    if (change.version === loadedVersion && !isDue) return false
    await load(subjectSince(loadedVersion, change))
    loadedVersion = change.version
    loadedAt = now
    return true
  }

  let queue: Promise<unknown> = Promise.resolve()
  const subscriber: Subscriber = {
    topic,
    catchUp(change) {
      const turn = queue.then(() => follow(change))
      queue = turn.catch(() => {})
      return turn
    },
  }

  const feed = ChangeFeed.join(db, subscriber)
  try {
    await subscriber.catchUp(await latestChange(db, topic))
  } catch (error) {
    await feed.leave(db, subscriber)
    throw error
  }

  return {
    async write(work, subject) {
      // Announcing first locks the topic's row, so `work` sees no other writer's half.
      const { change, result } = await db.transaction().execute(async (transaction) => ({
        change: await announce(transaction, topic, subject),
        result: await work(transaction),
      }))
      for (const local of feed.subscribers) if (local.topic === topic) await local.catchUp(change)
      return result
    },
    async close() {
      await feed.leave(db, subscriber)
      await queue
    },
  }
}
