import type { ASTNode } from '@marcbachmann/cel-js'

export const VARIABLES = ['input', 'operation', 'user', 'request']
export const LOOPS = ['all', 'exists', 'exists_one', 'filter', 'map']

export function childrenOf(node: ASTNode): ASTNode[] {
  if (node.op === 'value') return []
  return [node.args as unknown].flat(2).filter((part) => typeof part === 'object') as ASTNode[]
}

export const textOf = (node: ASTNode | undefined): string | undefined =>
  node?.op === 'value' && typeof node.args === 'string' ? node.args : undefined

/** The variable and fields of `input.body['amount']`. An item of a list is `*`. */
export function pathOf(node: ASTNode): string[] | undefined {
  if (node.op === 'id') return [node.args]
  if (node.op !== '.' && node.op !== '[]') return undefined
  const [holder, key] = node.args
  const start = pathOf(holder)
  return start && [...start, typeof key === 'string' ? key : (textOf(key) ?? '*')]
}
