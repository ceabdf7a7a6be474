import type { ASTNode } from '@marcbachmann/cel-js'
import { RE2JS } from 're2js'
import { ConditionFault } from './faults.js'
import { childrenOf, LOOPS, pathOf, textOf, VARIABLES } from './syntax.js'

const MAX_PATTERN_SIZE = 2000
const SEARCHES = ['indexOf', 'lastIndexOf', 'split', 'join']
const CALENDAR = ['getFullYear', 'getMonth', 'getDate', 'getDayOfWeek', 'getHours', 'getMinutes']
const METHODS = [...SEARCHES, ...CALENDAR, 'lowerAscii', 'upperAscii', 'trim', 'substring']
const TEXT_TESTS = ['startsWith', 'endsWith', 'contains']
const FUNCTIONS = ['int', 'double', 'string', 'bool', 'timestamp']
/** Letter case means nothing in these to Keywick, or to many servers. */
const CASELESS = ['request.path', 'request.method', 'user.email', 'user.tags']

const LOGIC = ['&&', '||', '!_', '==', '!=', 'in', '<', '<=', '>', '>=']

const quote = (text: string) => JSON.stringify(text)

/** A time zone is looked up anew each time, and CEL's own functions are slow to fail. */
function stepsOf(node: ASTNode): number {
  const name = node.op === 'rcall' || node.op === 'call' ? node.args[0] : ''
  const own = CALENDAR.includes(name) ? 500 : [...METHODS, ...FUNCTIONS].includes(name) ? 20 : 1
  return childrenOf(node).reduce((sum, child) => sum + stepsOf(child), own)
}

/** Whether it is a field that is the same wherever a call's rules read it. */
function isFixed(node: ASTNode): boolean {
  const [variable = '', ...steps] = pathOf(node) ?? []
  return VARIABLES.includes(variable) && steps.length > 0 && !steps.includes('*')
}

function checkedPattern(node: ASTNode | undefined, at: number): string {
  const source = textOf(node)
  if (source === undefined) throw new ConditionFault('Give matches() one pattern, in quotes.', at)
  let size: number
  try {
    size = RE2JS.compile(source).programSize()
  } catch (error) {
    const cause = (error as Error).message
    throw new ConditionFault(
      `The pattern is not valid RE2, which has no look-around or back-references (${cause}).`,
      at,
    )
  }
  if (size <= MAX_PATTERN_SIZE) return source
  throw new ConditionFault('The pattern is too large. Use smaller counts in {}.', at)
}

/** Writes a parsed condition out again as CEL whose operators are those of `operatorsOn`. */
export function rewrite(root: ASTNode, source: string, caselessInputs: readonly string[]): string {
  const caseless = [...CASELESS, ...caselessInputs]
  const isCaseless = (node: ASTNode): boolean =>
    caseless.includes(pathOf(node)?.join('.') ?? '') || childrenOf(node).some(isCaseless)

  function lowered(node: ASTNode): string {
    const text = textOf(node)
    if (text !== undefined) return quote(text.toLowerCase())
    return isFixed(node) ? `once(lowerCase(${visit(node)}))` : `lowerCase(${visit(node)})`
  }

  const compared = (...nodes: ASTNode[]) => nodes.map(nodes.some(isCaseless) ? lowered : visit)

  const tested = (node: ASTNode) =>
    LOGIC.includes(node.op) ? visit(node) : `truth(${visit(node)})`

  /** `has(a.b.c)` is false without `a.b` too. */
  function presence(node: ASTNode | undefined, at: number): string {
    if (node?.op !== '.') throw new ConditionFault('Give has() a field, as in has(input.body).', at)
    const [holder, key] = node.args
    const own = `hasField(${visit(holder)}, ${quote(key)})`
    return holder.op === '.' ? `(${presence(holder, at)} && ${own})` : own
  }

  function method(name: string, receiver: ASTNode, args: ASTNode[], at: number): string {
    if (LOOPS.includes(name) && args[0]?.op === 'id') {
      if (VARIABLES.includes(args[0].args))
        throw new ConditionFault(`Give the items another name than ${args[0].args}.`, at)
      const isTransform = (index: number) => name === 'map' && index === args.length - 1
      const parts = args.map((arg, index) =>
        index === 0 || isTransform(index) ? visit(arg) : tested(arg),
      )
      const steps = args.reduce((sum, arg) => sum + stepsOf(arg), 0)
      return `itemsOf(${visit(receiver)}, ${steps}).${name}(${parts})`
    }
    if (name === 'size' && args.length === 0)
      return isFixed(receiver) ? `once(sizeOf(${visit(receiver)}))` : `sizeOf(${visit(receiver)})`
    if (name === 'matches') {
      const pattern = checkedPattern(args.length === 1 ? args[0] : undefined, at)
      return `matchesPattern(${visit(receiver)}, ${quote((isCaseless(receiver) ? '(?i)' : '') + pattern)})`
    }
    if (TEXT_TESTS.includes(name) && args.length === 1)
      return `${name}(${compared(receiver, ...args)})`
    if (!METHODS.includes(name))
      throw new ConditionFault(`Rules have no function ${name}() with these arguments.`, at)
    const [self, ...others] = [receiver, ...args].map(visit)
    const held = `receiver_${at}`
    const paid = others.map((other, index) =>
      index === 0 && SEARCHES.includes(name)
        ? `paidForEach(${held}, ${other})`
        : `paidFor(${other})`,
    )
    return `paidFor(cel.bind(${held}, paidFor(${self}), ${held}.${name}(${paid})))`
  }

  function call(name: string, args: ASTNode[], at: number): string {
    const [first, ...rest] = args
    if (name === 'has' && rest.length === 0) return presence(first, at)
    if (first && (name === 'size' || name === 'matches')) return method(name, first, rest, at)
    if (name === 'dyn') return `dyn(${args.map(visit)})`
    if (FUNCTIONS.includes(name))
      return `dyn(${name}(${args.map((arg) => `paidFor(${visit(arg)})`)}))`
    throw new ConditionFault(`Rules have no function ${name}().`, at)
  }

  function visit(node: ASTNode): string {
    switch (node.op) {
      case 'value':
        if (typeof node.args !== 'object' || node.args === null)
          return source.slice(node.start, node.end)
        throw new ConditionFault('Write plain numbers and text, without "u" or "b".', node.start)
      case 'id':
        return node.args
      case '.':
      case '[]': {
        const [holder, key] = node.args
        const name = quote(pathOf(node)?.join('.') ?? 'field that it reads')
        const field = `field(${visit(holder)}, ${typeof key === 'string' ? quote(key) : visit(key)}, ${name})`
        return isFixed(node) ? `once(${field})` : field
      }
      case '&&':
      case '||':
        return `(${node.args.map(tested).join(node.op)})`
      case '!_':
        return `!${tested(node.args)}`
      case '?:':
        return `(${tested(node.args[0])} ? dyn(${visit(node.args[1])}) : dyn(${visit(node.args[2])}))`
      case '==':
        return `equal(${compared(...node.args)})`
      case '!=':
        return `!equal(${compared(...node.args)})`
      case 'in':
        return `isIn(${compared(...node.args)})`
      case '<':
      case '<=':
      case '>':
      case '>=':
        return `ordered(${node.args.map(visit)}, "${node.op}")`
      case '-_':
        return `calculate("-", 0, ${visit(node.args)})`
      case '+':
      case '-':
      case '*':
      case '/':
      case '%':
        return `calculate("${node.op}", ${node.args.map(visit)})`
      case 'list':
        return `[${node.args.map(visit)}]`
      case 'map':
        return `{${node.args.map((entry) => entry.map(visit).join(': '))}}`
      case 'call':
        return call(...node.args, node.start)
      case 'rcall':
        return method(...node.args, node.start)
      default:
        throw new ConditionFault(
          'Rules do not have this syntax. Use has() for a field that may be absent.',
          node.start,
        )
    }
  }

  return visit(root)
}
