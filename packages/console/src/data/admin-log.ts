import { randomUUID } from 'node:crypto'
import { containsText, sql } from '@keywick/db'
import { printable } from '@keywick/support'
import type { ConsoleTables } from './tables.js'

/** One change, sign-in or export. */
export interface AdminLogEntry {
  at: Date
  /** The user's e-mail address at the time, or what acted in place of a user. */
  actor: string
  ip: string
  /** A sentence. It names settings, never their values. */
  action: string
}

/** The record that the Activity page shows. Nothing deletes from it. */
export class AdminLog {
  readonly #db: ConsoleTables

  /** @internal */
  constructor(db: ConsoleTables) {
    this.#db = db
  }

  /** Adds an entry, dated now. */
  async record({ actor, ip, action }: Omit<AdminLogEntry, 'at'>): Promise<void> {
    const texts = {
      actor: printable(actor.slice(0, 254)),
      ip: printable(ip.slice(0, 64)),
      action: printable(action.slice(0, 2000)),
    }
    await this.#db
      .insertInto('wick_admin_log')
      .values({ id: randomUUID(), at: Date.now(), ...texts })
      .execute()
  }

  /** How many entries there are, or how many hold every word of `search`. */
  async count({ search = '' } = {}): Promise<number> {
    const counting = this.#matching(search).select(({ fn }) => fn.countAll().as('total'))
    return Number((await counting.executeTakeFirstOrThrow()).total)
  }

  /** Newest first. */
  async list({ limit = 50, offset = 0, search = '' } = {}): Promise<AdminLogEntry[]> {
    const entries = this.#matching(search).select(['at', 'actor', 'ip', 'action'])
    const rows = await entries.orderBy('at', 'desc').limit(limit).offset(offset).execute()
    return rows.map((row) => ({ ...row, at: new Date(row.at) }))
  }

  #matching(search: string) {
    let query = this.#db.selectFrom('wick_admin_log')
    for (const word of printable(search).split(' ', 10).filter(Boolean))
      query = query.where(containsText(this.#db, sql`actor || ' ' || ip || ' ' || action`, word))
    return query
  }
}
