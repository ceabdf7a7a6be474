import { type compile, type JSONValue, TreeInterpreter } from '@jmespath-community/jmespath'
import { isRecord } from '@keywick/support'

const MAX_STEPS = 5_000_000
const MAX_MS = 2000
const CHARACTERS_PER_STEP = 8

type Tree = ReturnType<typeof compile>

/** JMESPath's own, and the few of the library's whose work grows only with their arguments. */
export const FUNCTIONS =
  `abs avg ceil contains ends_with floor group_by items join keys length lower map
  max max_by merge min min_by not_null reverse sort sort_by starts_with sum to_array to_number
  to_string type upper values`.split(/\s+/)

const Interpreter = TreeInterpreter.constructor as new () => typeof TreeInterpreter
const ORDERS: Record<string, (a: string, b: string) => boolean> = {
  GT: (a, b) => a > b,
  GTE: (a, b) => a >= b,
  LT: (a, b) => a < b,
  LTE: (a, b) => a <= b,
}

const isSlice = (node: Tree) => node.type === 'IndexExpression' && node.right.type === 'Slice'

/**
 * Counts its work, and gives up at a limit. A short expression can repeat a value a billion times
 * at no cost, so whatever goes through a value pays for all of it first.
 */
class MeteredInterpreter extends Interpreter {
  #steps = 0
  #visits = 0
  readonly #deadline = performance.now() + MAX_MS

  constructor() {
    super()
    const call = this.runtime.callFunction.bind(this.runtime)
    this.runtime.callFunction = (name, args) => {
      if (!FUNCTIONS.includes(name)) throw new Error(`There is no function ${name}()`)
      const [first, second] = args as JSONValue[]
      if (name === 'to_string' || name === 'contains' || name === 'join' || name === 'sort')
        this.payForAll(args)
      else for (const each of args) this.#payForTop(each)
      if (name === 'join' && typeof first === 'string' && Array.isArray(second))
        this.#pay((first.length * second.length) / CHARACTERS_PER_STEP)
      // The library sorts numbers as text, and finds no greatest or least among texts such as dates.
      if (
        name === 'sort' &&
        Array.isArray(first) &&
        first.every((item) => typeof item === 'number')
      )
        return first.toSorted((a, b) => a - b)
      if (name !== 'max_by' && name !== 'min_by') return call(name, args)
      return (call('sort_by', args) as JSONValue[]).at(name === 'max_by' ? -1 : 0) ?? null
    }
  }

  override visit(node: Tree, value: JSONValue | Tree): ReturnType<typeof TreeInterpreter.visit> {
    this.#pay(1)
    if (++this.#visits % 16 === 0 && performance.now() > this.#deadline) this.#pay(MAX_STEPS)
    switch (node.type) {
      case 'Field':
        return isRecord(value) && Object.hasOwn(value, node.name) ? super.visit(node, value) : null
      case 'Comparator':
        return this.#compare(node, value)
      case 'Slice':
        this.#payForTop(value)
        break
      case 'Projection':
        // A bare slice keeps its nulls, or reading a list in parts would lose items.
        if (node.right.type === 'Identity' && isSlice(node.left))
          return this.visit(node.left, value)
        break
      case 'Flatten': {
        const lists = this.visit(node.child, value)
        if (!Array.isArray(lists)) return null
        for (const list of lists) this.#pay(Array.isArray(list) ? list.length + 1 : 1)
        return lists.flat()
      }
      case 'LetExpression':
        // It would go on in an interpreter that counts nothing.
        throw new Error('There are no variables')
    }
    return super.visit(node, value)
  }

  payForAll(value: unknown): void {
    this.#pay(1 + (typeof value === 'string' ? value.length / CHARACTERS_PER_STEP : 0))
    if (Array.isArray(value)) for (const item of value) this.payForAll(item)
    else if (isRecord(value)) {
      for (const key in value) {
        this.#pay(key.length / CHARACTERS_PER_STEP)
        this.payForAll(value[key])
      }
    }
  }

  /** Texts have an order too, as in Python's JMESPath. Otherwise a filter on dates would find nothing. */
  #compare(node: Extract<Tree, { type: 'Comparator' }>, value: JSONValue | Tree) {
    const [a, b] = [node.left, node.right].map((side) => this.visit(side, value) as JSONValue)
    if (a !== null && b !== null && typeof a === typeof b) this.payForAll(a)
    const order = ORDERS[node.name]
    if (order && typeof a === 'string' && typeof b === 'string') return order(a, b)
    const literal = (side: JSONValue = null) => ({ type: 'Literal', value: side }) as const
    return super.visit({ ...node, left: literal(a), right: literal(b) }, value)
  }

  #payForTop(value: unknown): void {
    if (typeof value === 'string') this.#pay(value.length / CHARACTERS_PER_STEP)
    else if (Array.isArray(value)) this.#pay(value.length / CHARACTERS_PER_STEP)
    else if (isRecord(value)) this.#pay(Object.keys(value).length)
  }

  #pay(steps: number): void {
    this.#steps += steps
    if (this.#steps > MAX_STEPS)
      throw new Error('It takes too much work, or gives too much. Use a simpler one')
  }
}

/** An expression's value, which is small enough to be written out. */
export function evaluate(tree: Tree, value: unknown): unknown {
  const interpreter = new MeteredInterpreter()
  const result = interpreter.search(tree, value as JSONValue) ?? null
  interpreter.payForAll(result)
  return result
}
