import type { ASTNode } from '@marcbachmann/cel-js'

interface Checker {
  check(node: ASTNode, scope: unknown): unknown
  getType(name: string): unknown
}

type Evaluate = (
  evaluator: { run(node: ASTNode, scope: unknown): never },
  macro: unknown,
  scope: unknown,
) => unknown

const macroOf = (args: ASTNode[], type: string, evaluate: Evaluate) => ({
  async: false,
  evaluate,
  typeCheck(checker: Checker, _: unknown, scope: unknown) {
    for (const arg of args) checker.check(arg, scope)
    return checker.getType(type)
  },
})

/** As a macro, a function of up to three values gets them as they are, and CEL spends no time on their types. */
export const asMacro =
  (run: (a: never, b: never, c: never) => unknown, type: string) =>
  ({ args }: { args: [ASTNode, ASTNode?, ASTNode?] }) => {
    const [a, b, c] = args
    return macroOf(args as ASTNode[], type, (cel, _, scope) =>
      run(cel.run(a, scope), (b && cel.run(b, scope)) as never, (c && cel.run(c, scope)) as never),
    )
  }

/** The macro `once(x)`, which keeps the value of each `x` in `kept`, by its text. */
export function onceMacro(kept: Map<unknown, unknown>) {
  const keys = new Map<string, symbol>()
  return ({ args }: { args: [ASTNode] }) => {
    const [node] = args
    const text = node.input.slice(node.start, node.end)
    const key = keys.get(text) ?? Symbol()
    keys.set(text, key)
    return macroOf(args, 'dyn', (cel, _, scope) => {
      const value = kept.get(key)
      return value === undefined ? kept.set(key, cel.run(node, scope)).get(key) : value
    })
  }
}
