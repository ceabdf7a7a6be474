// Each package carries its own copy of this class, so `instanceof` cannot recognise it.
const CODED = Symbol.for('keywick.coded-error')

/** An expected failure. The message names the cause and the fix; the `code` is stable. */
export class CodedError<Code extends string = string> extends Error {
  /** Identifies the kind of failure. Programs test this, never the message. */
  readonly code: Code

  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
    Object.defineProperty(this, CODED, { value: true })
  }
}

/** Whether any Keywick package threw this, so that its message is fit to show. */
export function isCodedError(error: unknown): error is CodedError {
  return error instanceof Error && CODED in error
}

/** The `code` of a Node, driver or Keywick error. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code
  return typeof code === 'string' ? code : undefined
}

/** The message of anything that can be thrown. */
export function errorMessage(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return errorMessage(error.errors[0])
  return error instanceof Error ? error.message : String(error)
}

const BUGS = /^(Type|Range|Reference|Syntax|URI|Assertion|Zod)Error$/

/** Whether an error tells of a mistake in code, where another tells of the world. A failed `fetch` does not. */
export function isBug(error: unknown): error is Error {
  return error instanceof Error && BUGS.test(error.name) && error.message !== 'fetch failed'
}
