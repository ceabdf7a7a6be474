import { closeSync, fdatasync, openSync } from 'node:fs'
import { CompiledQuery } from 'kysely'
import type { Database } from './engine.js'

/** Marks a statement whose wait for the disk the driver may hand back, as `synced`. */
export interface LateSync {
  syncsLate?: true
  synced?: Promise<void>
}

/**
 * Runs one writing statement, and resolves when it is on the disk. SQLite would hold the event loop
 * for that wait; here a thread does the waiting.
 */
export async function commitStatement(
  db: Database,
  sql: string,
  parameters: unknown[],
): Promise<void> {
  const { query: node, queryId } = CompiledQuery.raw(sql)
  const query: CompiledQuery & LateSync = { sql, parameters, query: node, queryId, syncsLate: true }
  await db.executeQuery(query)
  await query.synced
}

/** Syncs a database's write-ahead log, which is all that `synchronous = FULL` adds to a commit. */
export class WalSync {
  readonly #path: string
  #settled: Promise<unknown> = Promise.resolve()
  /** SQLite keeps no lock on this file, so a descriptor of our own disturbs none. */
  #descriptor: number | undefined

  constructor(databasePath: string) {
    this.#path = `${databasePath}-wal`
  }

  sync(): Promise<void> {
    const descriptor = this.#descriptor ?? openSync(this.#path, 'r+')
    this.#descriptor = descriptor
    const syncing = new Promise<void>((resolve, reject) =>
      fdatasync(descriptor, (error) => (error ? reject(error) : resolve())),
    )
    this.#settled = Promise.allSettled([this.#settled, syncing]).then(() => {})
    return syncing
  }

  async close(): Promise<void> {
    await this.#settled
    if (this.#descriptor !== undefined) closeSync(this.#descriptor)
    this.#descriptor = undefined
  }
}
