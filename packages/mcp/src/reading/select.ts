import { compile, TreeInterpreter } from '@jmespath-community/jmespath'
import { errorMessage, isRecord } from '@keywick/support'
import { ArgumentError } from '../errors.js'
import { evaluate, FUNCTIONS } from './metered-interpreter.js'

const MAX_LENGTH = 2000

/** A checked JMESPath expression. It throws an `ArgumentError` on a value that does not suit it. */
export type Selection = (value: unknown) => unknown

function checkCall(name: string, given: number): void {
  const signature =
    FUNCTIONS.includes(name) && TreeInterpreter.runtime._functionTable[name]?._signature
  if (!signature)
    throw new Error(`There is no function ${name}(). There are: ${FUNCTIONS.join(', ')}`)
  const least = signature.filter(({ optional }) => !optional).length
  if (given < least || (given > signature.length && !signature.at(-1)?.variadic))
    throw new Error(`${name}() takes ${least} argument${least === 1 ? '' : 's'}`)
}

/** Finds what the library would only notice once the operation has run. */
function check(node: unknown): void {
  if (Array.isArray(node)) node.forEach(check)
  if (!isRecord(node) || node.type === 'Literal') return
  if (node.type === 'Function' && Array.isArray(node.children))
    checkCall(String(node.name), node.children.length)
  if (node.type === 'Slice' && node.step === 0) throw new Error("A slice's step cannot be 0")
  if (node.type === 'LetExpression' || node.type === 'Variable')
    throw new Error('There are no variables')
  if (node.type === 'Arithmetic' || node.type === 'Unary')
    throw new Error(
      'There is no arithmetic. Put a name with a dash in quotes, as in headers."x-total"',
    )
  Object.values(node).forEach(check)
}

const sentence = (error: unknown) => errorMessage(error).slice(0, 500).replace(/\.?$/, '.')

export function compileSelection(expression: string): Selection {
  try {
    if (expression.length > MAX_LENGTH)
      throw new Error(`It is longer than ${MAX_LENGTH} characters`)
    const tree = compile(expression)
    check(tree)
    return (value) => {
      try {
        return evaluate(tree, value)
      } catch (error) {
        throw new ArgumentError(`"select" failed on this result. ${sentence(error)}`)
      }
    }
  } catch (error) {
    throw new ArgumentError(
      `"select" is not valid JMESPath, so nothing ran. ${sentence(error)} Examples: body[0:20], body[].{id: id, name: name}, body[?state == 'open' && size > \`5\`].id`,
    )
  }
}
