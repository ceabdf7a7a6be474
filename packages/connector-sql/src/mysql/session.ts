import { connect, type Socket } from 'node:net'
import mysql, { type Connection, type FieldPacket, type ResultSetHeader } from 'mysql2'
import type { ServerAddress } from '../address.js'
import {
  CONNECT_LIMIT_MS,
  type Limits,
  type Session,
  type Statement,
  serverLimitMs,
} from '../engine.js'
import { notAQuery, privilegedRole, SqlError } from '../errors.js'
import { MAX_ROW_BYTES, type Rows, sizeOf } from '../rows.js'
import { toParameter, toValue } from './values.js'

const IN_TRANSACTION = 1
const POWERFUL_GRANT = /^GRANT (?:.*, )?(ALL PRIVILEGES|SUPER|FILE)\b.* ON \*\.\*/

function open({ host, port, user, password, database, tls }: ServerAddress) {
  const socket = host.startsWith('/') ? connect(host) : connect(port, host)
  // For an IP address, mysql2 gives TLS no name, and Node would check the certificate for localhost.
  Object.assign(socket, { _host: host })
  const connection = mysql.createConnection({
    stream: socket.setNoDelay().setKeepAlive(true, 30_000),
    host,
    user,
    password,
    database,
    ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized },
    connectTimeout: CONNECT_LIMIT_MS,
    // A server must not be able to ask for one of our files.
    flags: ['-LOCAL_FILES'],
    rowsAsArray: true,
    dateStrings: true,
    jsonStrings: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
  })
  return { socket, connection: connection.on('error', () => socket.destroy()) }
}

export class MysqlSession implements Session {
  readonly #address: ServerAddress
  readonly #limits: Limits
  readonly #socket: Socket
  readonly #connection: Connection
  #isMariaDb = false
  #isBusy = false
  #isSpent = false
  #onLost: (() => void) | undefined

  constructor(address: ServerAddress, limits: Limits) {
    this.#address = address
    this.#limits = limits
    ;({ socket: this.#socket, connection: this.#connection } = open(address))
    this.#socket.on('close', () => this.#onLost?.())
  }

  get isUsable(): boolean {
    return !this.#isSpent && !this.#socket.destroyed
  }

  async start(): Promise<void> {
    const [[version] = []] = await this.#query('select version()')
    this.#isMariaDb = /mariadb/i.test(String(version))
  }

  async run(statement: Statement, rows: Rows): Promise<void> {
    this.#isBusy = true
    try {
      await this.#restrain(statement, rows)
      await this.#collect(statement, rows)
      rows.isFinal = true
    } finally {
      await this.#reset()
    }
  }

  async end(): Promise<void> {
    this.#isSpent = true
    if (this.#isBusy) {
      this.#connection.pause()
      const killer = open(this.#address)
      const kill = { sql: `kill ${Number(this.#connection.threadId)}`, timeout: CONNECT_LIMIT_MS }
      await new Promise((resolve) => killer.connection.query(kill, resolve))
      killer.connection.end(() => killer.socket.destroy())
      this.#socket.destroy()
    } else {
      // Without waiting for a server that may have gone silent.
      this.#socket.unref()
      this.#connection.end(() => this.#socket.destroySoon())
    }
  }

  async #restrain({ writes, isTrusted }: Statement, { maxRows }: Rows): Promise<void> {
    const limitMs = serverLimitMs(this.#limits)
    const time = this.#isMariaDb
      ? `max_statement_time = ${limitMs / 1000}`
      : `max_execution_time = ${limitMs}`
    const cap = writes ? '' : `, sql_select_limit = ${maxRows + 1}`
    await this.#query(`set names utf8mb4, autocommit = 1, ${time}${cap}`)
    if (writes) return
    if (!isTrusted && !this.#limits.allowPrivilegedRole) await this.#checkRole()
    // The session too, since a statement such as OPTIMIZE ends the transaction before it runs.
    await this.#query('set session transaction read only')
    await this.#query('start transaction read only')
  }

  async #checkRole(): Promise<void> {
    for (const [grant] of await this.#query('show grants')) {
      const right = POWERFUL_GRANT.exec(String(grant))?.[1]
      if (!right) continue
      throw privilegedRole(right === 'FILE' ? 'can read files on the server' : 'is a superuser')
    }
  }

  /** As a prepared statement, so that the server refuses a text that holds two. */
  async #collect({ sql, params, writes }: Statement, rows: Rows): Promise<void> {
    const prepared = await this.#connection.promise().prepare(sql)
    const { columns, parameters } = (prepared as unknown as { statement: Prepared }).statement
    if (!writes && columns.length === 0) throw notAQuery()
    if (parameters.length !== params.length) {
      const counts = `${parameters.length} "?", and params has ${params.length}`
      throw new SqlError('invalid_input', `The statement has ${counts}.`)
    }
    let fields: FieldPacket[] = []
    let rowStart = this.#socket.bytesRead
    let watch: NodeJS.Timeout | undefined
    await new Promise<void>((resolve, reject) => {
      const stop = () => {
        this.#isSpent = rows.truncated = true
        this.#connection.pause()
        if (!writes) return resolve()
        reject(new SqlError('too_large', 'A row that it returns is too large. Check its effect.'))
      }
      // With TLS, the socket counts bytes but no longer emits them.
      watch = setInterval(() => this.#socket.bytesRead - rowStart > MAX_ROW_BYTES && stop(), 5)
      this.#onLost = () => reject(new Error('The connection to the database was lost.'))
      this.#connection
        .execute(sql, params.map(toParameter))
        .on('fields', (described: FieldPacket[] | undefined) => {
          fields = described ?? fields
          rows.columns = fields.map(({ name }) => name)
        })
        .on('result', (result: unknown[] | ResultSetHeader) => {
          rowStart = this.#socket.bytesRead
          if (!Array.isArray(result)) {
            rows.affected += Number(result.affectedRows)
            if (writes && result.serverStatus & IN_TRANSACTION)
              reject(new SqlError('invalid_input', 'Each call is a transaction of its own.'))
            return
          }
          if (writes) rows.affected++
          // One row beyond the cap is asked for. A second means that the statement has its own LIMIT.
          if (rows.truncated) return void (writes || stop())
          rows.add(
            result.map((value, index) => toValue(value, fields[index])),
            sizeOf(result),
          )
        })
        .on('error', reject)
        .on('end', resolve)
    }).finally(() => {
      clearInterval(watch)
      this.#onLost = undefined
    })
  }

  /** Leaves nothing of a statement: no transaction, lock, variable or temporary table. */
  async #reset(): Promise<void> {
    if (!this.isUsable) return
    try {
      await this.#connection.promise().reset()
      this.#isBusy = false
    } catch {
      this.#isSpent = true
    }
  }

  async #query(sql: string): Promise<unknown[][]> {
    const [rows] = await this.#connection.promise().query({ sql, timeout: CONNECT_LIMIT_MS })
    return rows as unknown[][]
  }
}

interface Prepared {
  columns: unknown[]
  parameters: unknown[]
}
