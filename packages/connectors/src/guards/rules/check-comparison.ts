import { listed } from '@keywick/support'
import type { ASTNode } from '@marcbachmann/cel-js'
import type { Operation } from '../../connector.js'
import { ConditionFault } from './faults.js'
import { spellsRequest } from './spelt-inputs.js'
import { pathOf, textOf } from './syntax.js'

const ROLES = ['admin', 'member']
const WHOLE_PATH = /^\/$|^(\/[^/?]+)+$/
const START_OF_PATH = /^$|^\/[^?]*$/
const PATH_FORM =
  'It lies below the base URL, starts with a slash, and has no query or final slash.'

const nameOf = (node: ASTNode) => pathOf(node)?.join('.') ?? ''

const isPath = (name: string, operations: readonly Operation[]) =>
  name === 'request.path' || (name === 'input.path' && operations.some(spellsRequest))

/** What a variable holds instead, if it can never hold this text. */
function objection(name: string, text: string, operations: readonly Operation[]) {
  if (isPath(name, operations)) return WHOLE_PATH.test(text) ? undefined : PATH_FORM
  if (name !== 'operation' && name !== 'user.role') return undefined
  const values = name === 'operation' ? operations.map(({ key }) => key) : ROLES
  return values.includes(text) ? undefined : `Here it is one of: ${listed(values)}.`
}

/** Refuses a comparison that could never match, and so would protect nothing. */
export function checkComparison(node: ASTNode, operations: readonly Operation[]): void {
  if (node.op === 'rcall' && node.args[0] === 'startsWith') {
    const [name, text] = [nameOf(node.args[1]), textOf(node.args[2][0]) ?? '']
    if (isPath(name, operations) && !START_OF_PATH.test(text))
      throw new ConditionFault(`${name} never starts with "${text}". ${PATH_FORM}`, node.start)
  }
  if (node.op !== '==' && node.op !== '!=' && node.op !== 'in') return
  const name = node.args.map(nameOf).find(Boolean) ?? ''
  for (const side of node.args.flatMap((each) => (each.op === 'list' ? each.args : each))) {
    const text = textOf(side)
    const instead = text !== undefined && objection(name, text, operations)
    if (instead) throw new ConditionFault(`${name} is never "${text}". ${instead}`, side.start)
  }
}
