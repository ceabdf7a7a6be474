/** The rule that decided a call, as it stood then. */
export interface DecidingRule {
  /** Its place in the list, from 1. */
  readonly number: number
  readonly effect: 'allow' | 'ask' | 'deny'
  /** The start of its condition. */
  readonly when?: string | undefined
  readonly reason?: string | undefined
  /** Why it could not be evaluated, and so denied. */
  readonly fault?: string | undefined
}
