import type { ASTNode } from '@marcbachmann/cel-js'

interface Checker {
  check(node: ASTNode, scope: unknown): unknown
  getType(name: string): unknown
}

type Evaluate = (
  cel: { run(node: ASTNode, scope: unknown): unknown },
  macro: unknown,
  scope: unknown,
) => unknown

/** A macro's call, as the parser hands it over. */
interface Use {
  ast: ASTNode
  args: ASTNode[]
}

const evaluators = new WeakMap<ASTNode, Evaluate>()

/** A literal or another of these macros is reached without CEL's dispatch, which costs more than most operators. */
function evaluatorOf(node: ASTNode): Evaluate {
  const { op, args } = node
  if (op === 'value') return () => args
  return evaluators.get(node) ?? ((cel, _, scope) => cel.run(node, scope))
}

function macroOf({ ast, args }: Use, type: string, evaluate: Evaluate) {
  evaluators.set(ast, evaluate)
  return {
    async: false,
    evaluate,
    typeCheck(checker: Checker, _: unknown, scope: unknown) {
      for (const arg of args) checker.check(arg, scope)
      return checker.getType(type)
    },
  }
}

/** As a macro, a function of up to three values gets them as they are, and CEL spends no time on their types. */
export const asMacro = (operator: (...values: never[]) => unknown, type: string) => (use: Use) => {
  const run = operator as (...values: unknown[]) => unknown
  const [a, b, c] = use.args.map(evaluatorOf)
  const [, second] = use.args
  // The usual case: a field against a literal.
  if (a && !c && second?.op === 'value') {
    const literal = second.args
    return macroOf(use, type, (cel, _, scope) => run(a(cel, _, scope), literal))
  }
  return macroOf(use, type, (cel, _, scope) =>
    run(a?.(cel, _, scope), b?.(cel, _, scope), c?.(cel, _, scope)),
  )
}

/** The macro `once(x)`, which evaluates each `x`, told by its text, once until `forget`. */
export function onceMacro() {
  const cells = new Map<string, { value: unknown }>()
  return {
    macro(use: Use) {
      const node = use.args[0] as ASTNode
      const text = node.input.slice(node.start, node.end)
      const cell = cells.get(text) ?? { value: undefined }
      cells.set(text, cell)
      const evaluate = evaluatorOf(node)
      return macroOf(use, 'dyn', (cel, _, scope) => {
        cell.value ??= evaluate(cel, _, scope)
        return cell.value
      })
    },
    forget(): void {
      for (const cell of cells.values()) cell.value = undefined
    },
  }
}
