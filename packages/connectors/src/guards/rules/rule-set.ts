import { matchesPattern } from '@keywick/support'
import type { Connector } from '../../connector.js'
import type { DecidingRule } from '../../deciding-rule.js'
import { type Condition, Conditions, type Facts } from './conditions.js'
import { ConditionFault, Unevaluable } from './faults.js'
import { readRules, ruleFault, type Written, type WrittenRule } from './read-rules.js'
import { spellsRequest } from './spelt-inputs.js'

const LOGGED_CONDITION_LENGTH = 200

export interface Rule {
  written: WrittenRule
  condition: Condition | undefined
  verdict: Verdict
}

/** A rule's decision, and the same as JSON for the log. */
export interface Verdict {
  rule: DecidingRule
  json: string
}

const verdictOf = (rule: DecidingRule): Verdict => ({ rule, json: JSON.stringify(rule) })

/** Runs `work` on a condition, and names the line of what it finds wrong. */
export function naming<Result>(when: Written, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof ConditionFault)) throw error
    throw ruleFault(when.lineAt(error.offset), error.message)
  }
}

/** An instance's rules, compiled. */
export class RuleSet {
  readonly yaml: string
  readonly rules: readonly Rule[]
  readonly #conditions = new Conditions()
  readonly #byOperation = new Map<string, Rule[]>()

  constructor(yaml: string, connector?: Connector) {
    this.yaml = yaml
    const caseless = [...(connector?.operations.values() ?? [])].some(spellsRequest)
      ? ['input.path']
      : []
    this.rules = readRules(yaml).map((written, index) => {
      const { when, effect, reason } = written
      const shown = when?.text.replace(/\s+/g, ' ').slice(0, LOGGED_CONDITION_LENGTH)
      return {
        written,
        condition: when && naming(when, () => this.#conditions.compile(when.text, caseless)),
        verdict: verdictOf({ number: index + 1, effect, when: shown, reason }),
      }
    })
  }

  /** The rules that name an operation, in order. */
  on(operation: string): readonly Rule[] {
    let rules = this.#byOperation.get(operation)
    if (!rules) {
      rules = this.rules.filter(({ written }) =>
        matchesPattern(written.operation?.text ?? '*', operation),
      )
      this.#byOperation.set(operation, rules)
    }
    return rules
  }

  /** The first rule that matches. One that cannot be evaluated denies. */
  judge(facts: Facts): Verdict | undefined {
    const verdict = this.#firstMatch(facts)
    this.#conditions.reset()
    return verdict
  }

  #firstMatch(facts: Facts): Verdict | undefined {
    for (const { condition, verdict } of this.on(facts.operation)) {
      let answer: unknown
      try {
        answer = condition ? condition.evaluate(facts) : true
      } catch (error) {
        answer = error
      }
      if (answer === true) return verdict
      if (answer === false) continue
      // The library's own messages can quote a value.
      const fault =
        answer instanceof Unevaluable
          ? answer.message
          : 'a value is not of the kind that it expects'
      return verdictOf({ ...verdict.rule, effect: 'deny', reason: undefined, fault })
    }
    return undefined
  }
}
