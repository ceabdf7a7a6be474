import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { OWN_TABLE, type Session, type Statement } from '../engine.js'
import { notAQuery, ownDatabase, SqlError } from '../errors.js'
import { exactInteger, finiteOrText, hexOf, MAX_BYTES, type Rows, sizeOf } from '../rows.js'
import program from './child.cjs?raw'

const REFUSALS = {
  own: ownDatabase,
  not_a_query: notAQuery,
  no_effect: () =>
    new SqlError(
      'forbidden',
      'That statement would change nothing here: each call is a transaction of its own, and cannot attach another file.',
    ),
  cannot_open: () =>
    new SqlError(
      'upstream_failed',
      'The SQLite file does not exist, or this server may not open it.',
    ),
}

type Answer =
  | { refusal: keyof typeof REFUSALS }
  | { error: string }
  | { columns: string[]; rows: unknown[][]; truncated?: boolean; affected: number }

function toValue(value: unknown): unknown {
  if (typeof value === 'bigint') return exactInteger(String(value))
  if (typeof value === 'number') return finiteOrText(value)
  return value instanceof Uint8Array ? hexOf(value) : value
}

function driverPath(): string {
  try {
    if (!process.getBuiltinModule('node:sea').isSea())
      return createRequire(import.meta.url).resolve('better-sqlite3')
  } catch {
    // Not installed, which is said below.
  }
  throw new SqlError(
    'upstream_failed',
    'SQLite needs Node and the package better-sqlite3. A single executable has neither.',
  )
}

export class SqliteSession implements Session {
  isUsable = true
  readonly #child: ChildProcess
  readonly #exit: Promise<unknown>
  #settle: ((answer: Answer) => void) | undefined

  constructor(path: string) {
    const { SYSTEMROOT, TMPDIR, TZ } = process.env
    this.#child = spawn(process.execPath, ['-e', program, '--', driverPath(), path], {
      env: { SYSTEMROOT, TMPDIR, TZ },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      windowsHide: true,
    })
    this.#child.on('message', (answer) => this.#settle?.(answer as Answer))
    const onEnd = () => {
      this.isUsable = false
      this.#settle?.({
        error: 'The process that runs SQLite has ended, perhaps for lack of memory',
      })
    }
    this.#exit = once(this.#child, 'exit').then(onEnd, onEnd)
  }

  async start(): Promise<void> {
    await once(this.#child, 'spawn')
  }

  async run({ sql, params, writes, isTrusted }: Statement, rows: Rows): Promise<void> {
    const answer = await new Promise<Answer>((resolve) => {
      this.#settle = resolve
      const caps = { maxRows: rows.maxRows, maxBytes: MAX_BYTES }
      this.#child.send({ sql, params, writes, ownTable: OWN_TABLE, ...caps }, () => {})
    })
    // A few pragmas hold for the whole process.
    if (!isTrusted && /pragma/i.test(sql)) this.isUsable = false
    if ('refusal' in answer) throw REFUSALS[answer.refusal]()
    if ('error' in answer) throw new Error(`${answer.error}.`)
    rows.columns = answer.columns
    rows.affected = answer.affected
    for (const row of answer.rows.map((each) => each.map(toValue))) rows.add(row, sizeOf(row))
    rows.truncated ||= answer.truncated === true
  }

  async end(): Promise<void> {
    this.#child.kill('SIGKILL')
    await this.#exit
  }
}
