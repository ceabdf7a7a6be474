import { isRecord, listed, nearest } from '@keywick/support'
import type { ASTNode } from '@marcbachmann/cel-js'
import type { JsonSchema, Operation } from '../../connector.js'
import { childNode, expand } from '../../schema-nodes.js'
import { checkComparison } from './check-comparison.js'
import { ConditionFault } from './faults.js'
import { ruleFault } from './read-rules.js'
import { naming, type RuleSet } from './rule-set.js'
import { childrenOf, LOOPS, pathOf } from './syntax.js'

const TEXT = { type: 'string' }
const objectOf = (properties: object): JsonSchema => ({ type: 'object', properties })
const USER = objectOf({ email: TEXT, role: TEXT, tags: { type: 'array', items: TEXT } })
const REQUEST = objectOf({ method: TEXT, path: TEXT, query: { type: 'object' } })

const fieldsOf = (node: JsonSchema) =>
  isRecord(node.properties) ? Object.keys(node.properties) : []

/** Whether a schema leaves open what is in a value, as that of a free-form body does. */
function isOpen(node: JsonSchema): boolean {
  if (node.properties || node.$ref || node.anyOf || node.oneOf || node.allOf) return false
  return node.type === undefined
    ? !node.enum && !('const' in node)
    : [node.type].flat().includes('object')
}

/** How many steps of a path a schema has, and the fields that it offers in place of the next. */
function follow(
  root: JsonSchema,
  steps: readonly string[],
): { reached: number; offered: string[] } {
  let nodes = expand(root, root)
  for (const [reached, step] of steps.entries()) {
    const children: JsonSchema[] = []
    if (nodes.some(isOpen)) break
    if (
      step === '*' &&
      nodes.some((node) => node.properties || [node.type].flat().includes('array'))
    ) {
      for (const node of nodes) expand(childNode(node, 0), root, children)
      if (children.length === 0) break
    } else {
      const offered = nodes.flatMap(fieldsOf)
      const takesOthers = nodes.some((node) => node.additionalProperties || node.patternProperties)
      if (!offered.includes(step)) {
        // Where any name may stand, one that is nearly a listed one is still taken for a slip.
        if (takesOthers && !nearest(step, offered)) break
        return { reached, offered }
      }
      for (const node of nodes) expand(childNode(node, step), root, children)
    }
    nodes = children
  }
  return { reached: steps.length, offered: [] }
}

function schemasOf(variable: string, operations: readonly Operation[], at: number): JsonSchema[] {
  if (variable === 'input') return operations.map(({ inputSchema }) => inputSchema)
  if (variable !== 'request') return [variable === 'user' ? USER : TEXT]
  if (operations.some(({ request }) => request)) return [REQUEST]
  throw new ConditionFault('Only HTTP operations have a request. Use input instead.', at)
}

/** One operation that has the field is enough: a condition may tell operations apart first. */
function checkPath(
  [variable = '', ...steps]: string[],
  operations: readonly Operation[],
  at: number,
) {
  let best = { reached: 0, offered: new Set<string>() }
  for (const schema of schemasOf(variable, operations, at)) {
    const { reached, offered } = follow(schema, steps)
    if (reached === steps.length) return
    if (reached > best.reached) best = { reached, offered: new Set() }
    if (reached === best.reached) for (const name of offered) best.offered.add(name)
  }
  const holder = [variable, ...steps.slice(0, best.reached)].join('.')
  const offer = best.offered.size > 0 ? ` It has: ${listed([...best.offered])}.` : ''
  throw new ConditionFault(`${holder} has no field "${steps[best.reached]}".${offer}`, at)
}

/** `loopItems` gives each loop variable's path, where it has one. */
function checkFields(
  node: ASTNode,
  operations: readonly Operation[],
  loopItems: ReadonlyMap<string, string[] | undefined> = new Map(),
): void {
  const resolve = (of: ASTNode) => {
    const [variable, ...steps] = pathOf(of) ?? []
    if (variable === undefined) return undefined
    const start = loopItems.has(variable) ? loopItems.get(variable) : [variable]
    return start && [...start, ...steps]
  }
  checkComparison(node, operations)
  const path = resolve(node)
  if (path) checkPath(path, operations, node.start)
  let children = childrenOf(node)
  let inner = loopItems
  if (node.op === 'rcall' && LOOPS.includes(node.args[0])) {
    const [, list, [item, ...body]] = node.args
    checkFields(list, operations, loopItems)
    const listPath = resolve(list)
    inner = new Map(loopItems).set(String(item?.args), listPath && [...listPath, '*'])
    children = body
  }
  for (const child of children) checkFields(child, operations, inner)
}

/** Checks that rules name operations and fields that exist. A fault names its line. */
export function checkRules(set: RuleSet, operations: readonly Operation[]): void {
  for (const rule of set.rules) {
    const { operation, when } = rule.written
    const named = operations.filter(({ key }) => set.on(key).includes(rule))
    if (operation && named.length === 0) {
      const known = listed(operations.map(({ key }) => key)) || 'none yet'
      throw ruleFault(
        operation.lineAt(0),
        `There is no operation "${operation.text}". There are: ${known}.`,
      )
    }
    const syntax = rule.condition?.syntax
    if (when && syntax && named.length > 0) naming(when, () => checkFields(syntax, named))
  }
}
