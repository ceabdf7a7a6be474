import { randomUUID } from 'node:crypto'
import { sql } from 'kysely'
import { type Database, engineOf } from './engine.js'
import { birthOf, isRunning, machineId } from './local-process.js'

const BEAT_MS = 5000
const SILENT_MS = 60_000

interface ProcessRow {
  id: string
  machine: string
  pid: number
  birth: string | null
  silent_for: number
}

/**
 * Tells which processes on a database are alive, so that a dead one's unfinished work can be closed.
 * A process on this machine is looked up in the operating system; one elsewhere is dead after a
 * minute without a heartbeat, by the database's clock.
 */
export class Presence {
  /** Stamp it on the work that this process starts. */
  readonly id: string = randomUUID()
  readonly #db: Database
  #machine = ''
  #timer: NodeJS.Timeout | undefined
  #beating: Promise<void> | undefined
  #beatsInARow = 0

  constructor(db: Database) {
    this.#db = db
  }

  /** Announces this process. Run `migrate` first. */
  async start(): Promise<void> {
    this.#machine = machineId()
    await this.beat()
    this.#timer = setInterval(() => {
      this.#beating ??= this.beat()
        .catch(() => {
          this.#beatsInARow = 0
        })
        .finally(() => {
          this.#beating = undefined
        })
    }, BEAT_MS).unref()
  }

  /** Those of `ids` whose process has ended. */
  async deadAmong(ids: readonly string[]): Promise<string[]> {
    const { rows } = await sql<ProcessRow>`
      select id, machine, pid, birth, ${this.#now()} - seen_at as silent_for
      from wick_processes`.execute(this.#db)
    const living = new Set([this.id])
    for (const row of rows) {
      if (this.#isAlive(row)) living.add(row.id)
      else await sql`delete from wick_processes where id = ${row.id}`.execute(this.#db)
    }
    return ids.filter((id) => !living.has(id))
  }

  /** Withdraws this process. */
  async close(): Promise<void> {
    if (!this.#timer) return
    clearInterval(this.#timer)
    this.#timer = undefined
    await this.#beating
    // If the database is gone, others will find this process dead by themselves.
    await sql`delete from wick_processes where id = ${this.id}`.execute(this.#db).catch(() => {})
  }

  #isAlive({ id, machine, pid, birth, silent_for }: ProcessRow): boolean {
    if (id === this.id) return true
    const running = machine === this.#machine ? isRunning(pid, birth) : undefined
    // After an outage everyone has been silent, so give the others time to report back.
    return running ?? (silent_for < SILENT_MS || this.#beatsInARow < 3)
  }

  /** Reports in now. It is a real write, so it fails on a database that is full or read-only. */
  async beat(): Promise<void> {
    await sql`insert into wick_processes
      values (${this.id}, ${this.#machine}, ${process.pid}, ${birthOf(process.pid)}, ${this.#now()})
      on conflict (id) do update set seen_at = excluded.seen_at`.execute(this.#db)
    this.#beatsInARow++
  }

  #now() {
    return engineOf(this.#db) === 'postgres'
      ? sql`(extract(epoch from now()) * 1000)::double precision`
      : sql`(unixepoch() * 1000)`
  }
}
