import { randomBytes } from 'node:crypto'
import { printable } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables } from '../tables.js'

const KEEP_MS = 3_600_000
/** In bytes. A user's new result pushes out their own old ones, long before it can reach anyone else's. */
const MAX_PER_USER = 64 * 1024 * 1024
const MAX_IN_ALL = 256 * 1024 * 1024
const MAX_ROWS_PER_USER = 1000
/** Their calls have ended, so nothing else limits what waits here for a slow database. */
const MAX_BEING_WRITTEN = 64 * 1024 * 1024

interface Parts {
  /** An instance's id, also for a connector's key. */
  idOf(connectorId: string): string
  /** Whether this user, with this token, could make the call now. */
  mayCall(user: Actor, connectorId: string, operation: string): Promise<boolean>
  onError(error: unknown): void
}

/** Results that were too large for one reply. Their user can read them for an hour, in any process. */
export class KeptResults {
  readonly #db: ConnectorTables
  readonly #parts: Parts
  #beingWritten = 0
  #sweep: NodeJS.Timeout | undefined

  /** @internal */
  constructor(db: ConnectorTables, parts: Parts) {
    this.#db = db
    this.#parts = parts
  }

  /** Stores the scrubbed output of a call, and returns its id, which starts with `res_`. */
  async keep(
    user: Actor,
    call: { connectorId: string; operation: string },
    json: string,
  ): Promise<string> {
    const id = `res_${randomBytes(10).toString('hex')}`
    const row = {
      id,
      user_id: user.id,
      connector_id: this.#parts.idOf(call.connectorId),
      operation: call.operation,
      expires_at: Date.now() + KEEP_MS,
      bytes: Buffer.byteLength(json),
      content: json,
    }
    if (this.#beingWritten + row.bytes > MAX_BEING_WRITTEN)
      throw new ConnectorError('busy', 'Too many large results are waiting to be kept.')
    this.#beingWritten += row.bytes
    try {
      await this.#db.insertInto('wick_connector_results').values(row).execute()
      await this.#makeRoom(user.id)
    } finally {
      this.#beingWritten -= row.bytes
    }
    // So that the last results go too, when no new one comes to push them out.
    this.#sweep ??= setTimeout(
      () => this.#makeRoom().catch(this.#parts.onError),
      KEEP_MS + 1000,
    ).unref()
    this.#sweep.refresh()
    return id
  }

  /** A result's JSON, if it is this user's and their token could make its call. */
  async find(id: string, user: Actor): Promise<string | undefined> {
    const row = await this.#db
      .selectFrom('wick_connector_results')
      .selectAll()
      .where('id', '=', printable(id))
      .where('user_id', '=', user.id)
      .where('expires_at', '>', Date.now())
      .executeTakeFirst()
    return row && (await this.#parts.mayCall(user, row.connector_id, row.operation))
      ? row.content
      : undefined
  }

  /** @internal */
  close(): void {
    clearTimeout(this.#sweep)
    this.#sweep = undefined
  }

  async #makeRoom(userId = ''): Promise<void> {
    const results = this.#db.deleteFrom('wick_connector_results')
    await results.where('expires_at', '<=', Date.now()).execute()
    const newestFirst = await this.#db
      .selectFrom('wick_connector_results')
      .select(['id', 'user_id', 'bytes'])
      .orderBy('expires_at', 'desc')
      .execute()
    const used = { rows: 0, own: 0, all: 0 }
    const excess = newestFirst.filter(({ user_id, bytes }) => {
      if (user_id === userId) {
        used.own += bytes
        if (used.own > MAX_PER_USER || ++used.rows > MAX_ROWS_PER_USER) return true
      }
      used.all += bytes
      return used.all > MAX_IN_ALL
    })
    for (const { id } of excess) await results.where('id', '=', id).execute()
  }
}
