import { closeSync, fdatasync, openSync } from 'node:fs'
import { promisify } from 'node:util'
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
  const query: CompiledQuery & LateSync = { ...CompiledQuery.raw(sql), parameters, syncsLate: true }
  await db.executeQuery(query)
  await query.synced
}

/** Syncs a database's write-ahead log, which is all that `synchronous = FULL` adds to a commit. */
export class WalSync {
  readonly #path: string
  readonly #pending = new Set<Promise<void>>()
  /** SQLite keeps no lock on this file, so a descriptor of our own disturbs none. */
  #descriptor: number | undefined

  constructor(databasePath: string) {
    this.#path = `${databasePath}-wal`
  }

  sync(): Promise<void> {
    this.#descriptor ??= openSync(this.#path, 'r+')
    const syncing = promisify(fdatasync)(this.#descriptor)
    const done = () => this.#pending.delete(syncing)
    this.#pending.add(syncing)
    syncing.then(done, done)
    return syncing
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#pending)
    if (this.#descriptor !== undefined) closeSync(this.#descriptor)
    this.#descriptor = undefined
  }
}
