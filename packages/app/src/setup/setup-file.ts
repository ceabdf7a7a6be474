import { errorMessage, nearest } from '@keywick/support'
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar,
  type YAMLMap,
} from 'yaml'
import { z } from 'zod'
import { AppError } from '../errors.js'
import { rules, type Setup, settingValue, setupSchema } from './schema.js'

const MAX_VALUES = 500_000
const FLAGS: Record<string, boolean> = {
  true: true,
  yes: true,
  on: true,
  false: false,
  no: false,
  off: false,
}

export type Path = readonly PropertyKey[]

const folded = (key: string) => key.trim().toLowerCase().replace(/[\s-]/g, '_')

/** As it was typed, so that `1.10` and `007` are not read as numbers. */
const textOf = ({ value, source }: Scalar) => (value === null ? '' : (source ?? String(value)))

/** A set-up file that has been read and checked, and knows the line of each value. */
export class SetupFile {
  readonly setup: Setup
  readonly #name: string
  readonly #text: string
  readonly #counter = new LineCounter()
  readonly #document: Document
  readonly #lines = new Map<string, number>()
  #values = 0

  constructor(name: string, text: string) {
    this.#name = name
    // Text that was pasted from a web page has no-break spaces, which YAML takes for letters.
    this.#text = text.replace(/^[ \u00a0-]*(\w+:\u00a0+)?/gm, (start) =>
      start.replaceAll('\u00a0', ' '),
    )
    this.#document = parseDocument(this.#text, { lineCounter: this.#counter, prettyErrors: false })
    const [fault] = [...this.#document.errors, ...this.#document.warnings]
    if (fault) {
      // The library's message may quote the line, and with it a secret that was typed there.
      const problem = `This is not valid YAML (${fault.code.toLowerCase().replaceAll('_', ' ')}). Indent with spaces, and quote a value that starts with * ! [ { or holds ": ".`
      throw this.#faultAt(this.#counter.linePos(fault.pos[0]).line, problem)
    }
    if (!isMap(this.#document.contents))
      throw this.#faultAt(1, 'There is no set-up here. "config export" shows what one looks like.')
    const result = setupSchema.safeParse(this.#read(this.#document.contents, setupSchema, []))
    if (!result.success) {
      const { path = [], message = '' } = result.error.issues[0] ?? {}
      const problem = message.endsWith('received undefined') ? 'It is missing' : message
      throw this.fault(path, `${String(path.at(-1))}: ${problem}.`)
    }
    this.setup = result.data
  }

  /** An error that names the line of a value, or else of the nearest one around it. */
  fault(path: Path, problem: string, linesFurther = 0): AppError {
    return this.#faultAt(this.#lineOf(path) + linesFurther, problem)
  }

  remark(path: Path, text: string): string {
    return `${this.#name}, line ${this.#lineOf(path)}: ${text}`
  }

  /** Gives a failure of `work` the line of a value. */
  async at<Result>(path: Path, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work()
    } catch (error) {
      const [, line = '1', problem = ''] =
        /^(?:Rules, line (\d+): )?(.*)$/s.exec(errorMessage(error)) ?? []
      throw this.fault(path, problem, Number(line) - 1)
    }
  }

  #lineOf(path: Path): number {
    if (path.length === 0) return 1
    return this.#lines.get(JSON.stringify(path)) ?? this.#lineOf(path.slice(0, -1))
  }

  #faultAt(line: number, problem: string): AppError {
    const sentence = problem.replace(/ Nothing was (saved|changed)\.$/, '')
    const message = `${this.#name}, line ${line}: ${sentence} Nothing was changed.`
    return new AppError('invalid_argument', message)
  }

  #positionOf(node: unknown) {
    return this.#counter.linePos((node as Node | null)?.range?.[0] ?? 0)
  }

  /** A node's value, read as the schema expects it. What does not fit is left for the schema to refuse. */
  #read(written: unknown, wrapped: z.core.$ZodType, path: Path): unknown {
    if (++this.#values > MAX_VALUES)
      throw this.fault(path, `A file holds at most ${MAX_VALUES} values.`)
    const node = isAlias(written) ? written.resolve(this.#document) : written
    if (isAlias(written) && !node) throw this.fault(path, 'Quote a value that starts with *.')
    const schema = wrapped instanceof z.ZodOptional ? wrapped.unwrap() : wrapped
    if (schema === rules) return this.#readRules(node, path)
    if (isScalar(node) || !node) return readScalar(node ? textOf(node as Scalar) : '', schema)
    if (schema === settingValue) return JSON.stringify((node as Node).toJS(this.#document))
    if (isMap(node))
      return this.#readMap(node, schema instanceof z.ZodUnion ? schema.options[1] : schema, path)
    if (!isSeq(node) || !(schema instanceof z.ZodArray)) return []
    return node.items.map((item, index) => {
      this.#lines.set(JSON.stringify([...path, index]), this.#positionOf(item).line)
      return this.#read(item, schema.element, [...path, index])
    })
  }

  #readMap(node: YAMLMap, schema: unknown, path: Path): unknown {
    if (!(schema instanceof z.ZodObject || schema instanceof z.ZodRecord)) return {}
    const values = new Map<string, unknown>()
    for (const { key, value } of node.items) {
      const { line } = this.#positionOf(key)
      if (!isScalar(key)) throw this.#faultAt(line, 'Quote a key that starts with * [ or {.')
      const name = schema instanceof z.ZodObject ? folded(textOf(key)) : textOf(key).trim()
      if (schema instanceof z.ZodObject && !Object.hasOwn(schema.shape, name)) {
        const known = Object.keys(schema.shape)
        const near = nearest(name, known)
        const advice = near ? `Did you mean "${near}"?` : `The keys here are: ${known.join(', ')}.`
        throw this.#faultAt(line, `There is no key "${name.slice(0, 64)}". ${advice}`)
      }
      if (name === '__proto__') throw this.#faultAt(line, `There is no key "${name}".`)
      if (values.has(name)) throw this.#faultAt(line, `"${name}" is given twice.`)
      this.#lines.set(JSON.stringify([...path, name]), line)
      const inner = schema instanceof z.ZodObject ? schema.shape[name] : schema.valueType
      values.set(name, this.#read(value, inner, [...path, name]))
    }
    return Object.fromEntries(values)
  }

  /** Rules are stored as they were written, with their comments. */
  #readRules(node: unknown, path: Path): unknown {
    const { line, col } = this.#positionOf(node)
    const isBlock = isScalar(node) && node.type?.startsWith('BLOCK')
    if (node) this.#lines.set(JSON.stringify(path), line + (isBlock ? 1 : 0))
    if (isScalar(node) || !node) return node ? textOf(node as Scalar) : ''
    const [start, end] = (node as Node).range ?? []
    const indent = new RegExp(`\n {0,${col - 1}}`, 'g')
    return this.#text.slice(start, end).replace(indent, '\n')
  }
}

function readScalar(text: string, schema: z.core.$ZodType): unknown {
  const word = text.trim().toLowerCase()
  if (schema === settingValue) return text
  if (schema instanceof z.ZodNullable)
    return word === '' || word === 'none' ? null : readScalar(text, schema.unwrap())
  if (schema instanceof z.ZodBoolean) return Object.hasOwn(FLAGS, word) ? FLAGS[word] : text
  if (schema instanceof z.ZodNumber) return /^-?\d+$/.test(word) ? Number(word) : text
  // A tool that knows only YAML 1.1 rewrites `on` and `off` as booleans.
  if (schema instanceof z.ZodEnum) return word === 'true' ? 'on' : word === 'false' ? 'off' : word
  if (word !== '') return text.trim()
  if (schema instanceof z.ZodArray) return []
  return schema instanceof z.ZodObject || schema instanceof z.ZodRecord ? {} : ''
}
