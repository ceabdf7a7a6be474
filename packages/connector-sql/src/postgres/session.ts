import { cancelPostgresQuery, errorCode } from '@keywick/support'
import pg from 'pg'
import type { ServerAddress } from '../address.js'
import {
  CONNECT_LIMIT_MS,
  type Limits,
  OWN_TABLE,
  type Session,
  type Statement,
} from '../engine.js'
import { notAQuery, ownDatabase, privilegedRole, SqlError } from '../errors.js'
import { MAX_ROW_BYTES, type Rows, sizeOf } from '../rows.js'
import { type Client, newClient } from './connect.js'
import { Exchange, type Listener, type Wire } from './exchange.js'
import { HotStatements, type Kept } from './hot-statements.js'
import { POWER_SQL, STILL_READ_ONLY, settingsSql } from './restraints.js'
import { shapeOf, toParameter } from './values.js'

const PLAN_IS_STALE = '0A000'
const SESSION_SETTING = /^(?:[\s;]|--[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:re)?set\b/i

function explained(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError)) return error
  const { message, detail, hint } = error
  return new Error([`${message}.`, detail, hint].filter(Boolean).join(' '), { cause: error })
}

/** Runs the unnamed statement, or one that is kept. */
function execute(wire: Wire, params: readonly unknown[], maxRows: number, kept: Kept = {}): void {
  wire.bind({ statement: kept.name, values: params.map(toParameter) })
  if (!kept.shape) wire.describe({ type: 'P' })
  wire.execute({ rows: maxRows })
}

function affectedBy(tag: string, isWhole: boolean): number {
  if (!isWhole)
    throw new SqlError('too_large', 'A row that it returns is too large. Check its effect.')
  if (/^(BEGIN|START)/.test(tag))
    throw new SqlError('invalid_input', 'Each call is a transaction of its own.')
  return Number(/\d+$/.exec(tag)?.[0] ?? 0)
}

export class PostgresSession implements Session {
  isUsable = true
  readonly #limits: Limits
  readonly #client: Client
  /** Absent behind a pooler, where the next transaction may get another backend. */
  #prepared: HotStatements | undefined
  #isBusy = false
  #isReadOnly = false
  #isDisturbed = false
  #rowBytes = 0
  #onFlood: (() => void) | undefined

  constructor(address: ServerAddress, limits: Limits) {
    this.#limits = limits
    this.#client = newClient(address)
    this.#client.on('error', () => {
      this.isUsable = false
    })
  }

  async start(): Promise<void> {
    const client = this.#client
    await client.connect()
    const { rows } = await client.query({
      text: 'select pg_backend_pid() as pid, exists (select from pg_catalog.pg_class where relname = $1) as own',
      values: [OWN_TABLE],
      ...{ query_timeout: CONNECT_LIMIT_MS },
    })
    if (rows[0].own) throw ownDatabase()
    if (rows[0].pid === client.processID) this.#prepared = new HotStatements()
    // The server reports it when a statement changes the read-only default or the style of dates.
    client.connection.on('parameterStatus', () => {
      this.#isDisturbed = true
    })
    client.connection.stream.prependListener('data', (chunk: Buffer) => {
      this.#rowBytes += chunk.length
      if (this.#rowBytes > MAX_ROW_BYTES) this.#onFlood?.()
    })
  }

  async run(statement: Statement, rows: Rows): Promise<void> {
    const isPrepared = statement.isTrusted && this.#prepared?.has(statement.sql)
    try {
      if ((statement.writes || !statement.isTrusted) && this.#isReadOnly) await this.#reset()
      this.#isBusy = true
      if (statement.writes) await this.#write(statement, rows)
      else if (statement.isTrusted) await this.#readTrusted(statement, rows)
      else await this.#read(statement, rows)
    } catch (error) {
      await this.#reset()
      // A table has changed since the statement was prepared, so it has not run.
      const isStale = isPrepared && errorCode(error) === PLAN_IS_STALE && this.isUsable
      if (isStale) return await this.run(statement, rows)
      throw explained(error)
    }
    rows.isFinal = true
    if (!statement.isTrusted || statement.writes || this.#isDisturbed) await this.#reset()
    this.#isBusy &&= !this.isUsable
  }

  async end(): Promise<void> {
    this.isUsable = false
    const { stream } = this.#client.connection
    stream.pause()
    if (this.#isBusy) await cancelPostgresQuery(this.#client)
    this.#client.end().catch(() => {})
    // Without waiting for a server that may have gone silent.
    setImmediate(() => stream.destroy())
  }

  /** A caller's statement is first only described, and runs if the server says that it gives rows. */
  async #read({ sql, params }: Statement, rows: Rows): Promise<void> {
    let fields: pg.FieldDef[] | undefined
    await this.#exchange(
      (wire) => {
        this.#send(wire, 'begin read only')
        // After a first query, the transaction can no longer be switched to read-write.
        this.#sendSettings(wire)
        if (!this.#limits.allowPrivilegedRole) this.#send(wire, POWER_SQL)
        wire.parse({ text: sql })
        wire.describe({ type: 'S' })
      },
      {
        onRow([power], step) {
          if (step === 2 && power) throw privilegedRole(power)
        },
        onFields(described) {
          fields = described
        },
      },
    )
    if (!fields) throw notAQuery()
    await this.#collect(rows, { step: 0 }, (wire) => {
      execute(wire, params, rows.maxRows + 1)
      // Up to version 15, a query can reset that setting. This fails if it has.
      this.#send(wire, STILL_READ_ONLY)
    })
  }

  /** A connection of our own is made read-only once, so that each such read is a single statement. */
  #readTrusted(statement: Statement, rows: Rows): Promise<void> {
    const { sql, params } = statement
    const prepared = this.#prepared
    if (!prepared) {
      return this.#collect(rows, { step: 2 }, (wire) => {
        this.#send(wire, 'begin read only')
        this.#sendSettings(wire)
        wire.parse({ text: sql })
        execute(wire, params, rows.maxRows + 1)
        this.#send(wire, 'rollback')
      })
    }
    if (!this.#isReadOnly) {
      return this.#client.query(settingsSql(this.#limits, 'read-only session')).then(() => {
        this.#isReadOnly = true
        return this.#readTrusted(statement, rows)
      })
    }
    this.#isDisturbed = false
    const { kept, stale, isParsed } = prepared.use(sql)
    return this.#collect(rows, { step: 0, kept }, (wire) => {
      if (stale) wire.close({ type: 'S', name: stale })
      if (!isParsed) wire.parse({ name: kept.name, text: sql })
      execute(wire, params, rows.maxRows + 1, kept)
    })
  }

  async #write({ sql, params }: Statement, rows: Rows): Promise<void> {
    if (!this.#prepared && SESSION_SETTING.test(sql)) {
      throw new SqlError(
        'invalid_input',
        "Each call is a transaction of its own. Behind a pooler, a setting would stay for others' calls.",
      )
    }
    await this.#collect(rows, { step: 1, writes: true }, (wire) => {
      this.#sendSettings(wire)
      wire.parse({ text: sql })
      execute(wire, params, 0)
    })
  }

  /** Takes the rows of one step. A read that has filled `rows` by its bytes is not waited for. */
  #collect(
    rows: Rows,
    { step, writes, kept = {} }: { step: number; writes?: boolean; kept?: Kept },
    send: (wire: Wire) => void,
  ): Promise<void> {
    let tag = ''
    const stop = () => {
      rows.truncated = true
      this.#onFlood?.()
    }
    const listener: Listener = {
      onFields(fields) {
        kept.shape = shapeOf(fields)
      },
      onRow: (texts, at) => {
        this.#rowBytes = 0
        if (at !== step || rows.truncated) return
        const row = texts.map((text, index) =>
          text === null ? null : kept.shape?.readers[index]?.(text),
        )
        const hasRoom = rows.add(row, sizeOf(texts))
        if (!hasRoom && !writes && rows.values.length < rows.maxRows) stop()
      },
      onComplete(text, at) {
        if (at === step) tag = text
      },
    }
    return this.#exchange(send, listener).then((isWhole) => {
      rows.columns = kept.shape?.columns ?? []
      rows.truncated ||= !isWhole
      if (writes) rows.affected = affectedBy(tag, isWhole)
    })
  }

  /** Gives false if the answer was too large to wait for. The connection is then of no more use. */
  #exchange(send: (wire: Wire) => void, listener: Listener): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.#rowBytes = 0
      this.#onFlood = () => {
        this.isUsable = false
        this.#client.connection.stream.pause()
        resolve(false)
      }
      const settle = (error: unknown) => (error ? reject(error) : resolve(true))
      this.#client.query(new Exchange(send, listener, settle))
    })
  }

  #sendSettings(wire: Wire): void {
    this.#send(wire, settingsSql(this.#limits, 'transaction'))
  }

  #send(wire: Wire, text: string): void {
    wire.parse({ text })
    wire.bind({})
    wire.execute({})
  }

  /** Leaves nothing of a statement: no transaction, lock, setting or temporary table. */
  async #reset(): Promise<void> {
    if (!this.isUsable) return
    try {
      // One message, so that a pooler sends both to the backend that holds the locks.
      await this.#client.query('rollback; select pg_catalog.pg_advisory_unlock_all()')
      if (this.#prepared) await this.#client.query('discard all')
      this.#prepared?.clear()
      this.#isReadOnly = false
      this.#isBusy = false
    } catch {
      this.isUsable = false
    }
  }
}
