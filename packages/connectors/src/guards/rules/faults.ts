/** Why a condition has no answer for a call. The message holds nothing of the call's values. */
export class Unevaluable {
  readonly message: string

  constructor(message: string) {
    this.message = message
  }
}
// CEL's `&&` and `||` must take it for an error, and a real one would pay for a stack.
Object.setPrototypeOf(Unevaluable.prototype, Error.prototype)

/** What is wrong with a condition as it is written. `offset` is its place in the condition. */
export class ConditionFault extends Error {
  readonly offset: number

  constructor(message: string, offset = 0) {
    super(message)
    this.offset = offset
  }
}
