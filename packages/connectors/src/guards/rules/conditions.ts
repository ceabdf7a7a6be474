import { type ASTNode, Environment, ParseError } from '@marcbachmann/cel-js'
import { Budget } from './budget.js'
import { ConditionFault } from './faults.js'
import { asMacro, onceMacro } from './macros.js'
import { operatorsOn } from './operators.js'
import { rewrite } from './rewrite.js'
import { VARIABLES } from './syntax.js'

const MAX_LENGTH = 4000
const RESULT_TYPES: Record<string, string> = {
  truth: 'bool',
  equal: 'bool',
  startsWith: 'bool',
  endsWith: 'bool',
  contains: 'bool',
  hasField: 'bool',
  isIn: 'bool',
  matchesPattern: 'bool',
  ordered: 'bool',
  sizeOf: 'int',
  itemsOf: 'list',
}
const NOT_BOOLEAN = ['+', '-', '*', '/', '%', '-_']

/** What a condition can read. */
export interface Facts {
  input: unknown
  operation: string
  user: { email: string; role: string; tags: string[] }
  request?: { method: string; path: string; query: unknown } | undefined
}

export interface Condition {
  syntax: ASTNode
  /** Throws if it has no answer. */
  evaluate(facts: Facts): unknown
}

/** Compiles the CEL conditions of one set of rules, which share a budget for each call. */
export class Conditions {
  readonly #budget = new Budget()
  /** The fields that the rules have read of the call at hand. */
  readonly #read = onceMacro()
  readonly #written = new Environment({ limits: { maxDepth: 64 } })
  readonly #rewritten = new Environment({
    homogeneousAggregateLiterals: false,
    limits: { maxDepth: 1000 },
  })

  constructor() {
    for (const name of VARIABLES) this.#rewritten.registerVariable(name, 'dyn')
    this.#rewritten.registerFunction('once(ast): dyn', this.#read.macro)
    for (const [name, run] of Object.entries(operatorsOn(this.#budget))) {
      const type = RESULT_TYPES[name] ?? 'dyn'
      const parameters = Array(run.length).fill('ast').join(', ')
      this.#rewritten.registerFunction(`${name}(${parameters}): ${type}`, asMacro(run, type))
    }
  }

  /** Call it after each call's conditions, whose values must not outlive it. */
  reset(): void {
    this.#budget.renew()
    this.#read.forget()
  }

  /** Throws a `ConditionFault`. `caseless` names inputs whose letter case means nothing. */
  compile(source: string, caseless: readonly string[] = []): Condition {
    if (source.length > MAX_LENGTH)
      throw new ConditionFault(`A condition has at most ${MAX_LENGTH} characters. Split the rule.`)
    const syntax = this.#parse(source)
    const evaluate = this.#rewritten.parse(rewrite(syntax, source, caseless))
    const { error, type } = evaluate.check()
    if (error?.code === 'unknown_variable')
      throw new ConditionFault(
        `${error.summary}. A condition can read input, operation, user and request; text needs quotes.`,
      )
    if (error) throw new ConditionFault(`${error.summary}.`)
    if ((type !== 'bool' && type !== 'dyn') || NOT_BOOLEAN.includes(syntax.op))
      throw new ConditionFault('A condition must be true or false, such as input.amount > 100.')
    return { syntax, evaluate }
  }

  #parse(source: string): ASTNode {
    try {
      return this.#written.parse(source).ast
    } catch (error) {
      if (!(error instanceof ParseError)) throw error
      throw new ConditionFault(
        `The condition is not valid CEL. ${error.summary}.`,
        error.range?.start,
      )
    }
  }
}
