import { closeSync, fdatasync, openSync } from 'node:fs'
import { CompiledQuery } from 'kysely'
import type { Database } from './engine.js'

/** Marks a statement whose wait for the disk the driver may hand back, as `synced`. */
export interface LateSync {
  syncsLate?: true
  synced?: Promise<void>
}

/**
 * Runs one writing statement. It is on the disk only when `durable` resolves, which the caller must
 * await: SQLite would hold the event loop for that wait, and here a thread does the waiting.
 */
export async function commitStatement(
  db: Database,
  sql: string,
  parameters: unknown[],
): Promise<{ durable: Promise<void> | undefined }> {
  const { query: node, queryId } = CompiledQuery.raw(sql)
  const query: CompiledQuery & LateSync = { sql, parameters, query: node, queryId, syncsLate: true }
  await db.executeQuery(query)
  return { durable: query.synced }
}

/** Syncs a database's write-ahead log, which is all that `synchronous = FULL` adds to a commit. */
export class WalSync {
  readonly #path: string
  #running: Promise<unknown> | undefined
  /** Shared by the commits that came after the running sync had begun. */
  #next: Promise<void> | undefined
  /** SQLite keeps no lock on this file, so a descriptor of our own disturbs none. */
  #descriptor: number | undefined

  constructor(databasePath: string) {
    this.#path = `${databasePath}-wal`
  }

  sync(): Promise<void> {
    if (this.#next) return this.#next
    if (!this.#running) return this.#start()
    this.#next = this.#running.then(() => {
      this.#next = undefined
      return this.#start()
    })
    return this.#next
  }

  #start(): Promise<void> {
    const descriptor = this.#descriptor ?? openSync(this.#path, 'r+')
    this.#descriptor = descriptor
    const syncing = new Promise<void>((resolve, reject) =>
      fdatasync(descriptor, (error) => (error ? reject(error) : resolve())),
    )
    const end = () => {
      this.#running = undefined
    }
    this.#running = syncing.then(end, end)
    return syncing
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#running, this.#next])
    if (this.#descriptor !== undefined) closeSync(this.#descriptor)
    this.#descriptor = undefined
  }
}
