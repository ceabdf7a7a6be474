import type { Actor, TagService } from '@keywick/tags'
import type { Operation } from '../connector.js'
import type { DecidingRule } from '../deciding-rule.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import type { Facts } from './rules/conditions.js'
import type { RuleSet } from './rules/rule-set.js'
import { asSent } from './rules/spelt-inputs.js'

export const ruleEngine = () => import('./rules/engine.js')

/** A call as it will be sent. */
export interface Judged {
  user: Actor
  operation: Operation
  input: Record<string, unknown>
  config: Readonly<Record<string, unknown>>
}

export function factsOf({ user, operation, input, config }: Judged, tags: TagService): Facts {
  const request = operation.request?.(input, config)
  return {
    input: request ? asSent(operation, input, request) : input,
    operation: operation.key,
    user: {
      email: user.email ?? '',
      role: user.role,
      tags: tags.ofUser(user).map(({ name }) => name),
    },
    request: request && { method: request.method, path: request.path, query: request.query },
  }
}

export function refusalBy({ number, reason, fault }: DecidingRule, { label }: Instance) {
  const rule = `Rule ${number} of "${label}"`
  const message = fault
    ? `${rule} could not be evaluated, because ${fault}, so the call is refused.`
    : `${rule} refuses this call${reason ? `: ${reason}` : '.'}`
  return new ConnectorError('denied_by_rule', message)
}

/** Each instance's rules, compiled at their first use and again when they change. */
export class RuleBook {
  readonly #compiled = new WeakMap<Instance, RuleSet>()

  /** Nothing, if the instance has no rules or they are not compiled yet. */
  held(instance: Instance): RuleSet | undefined {
    return this.#compiled.get(instance)
  }

  async load(instance: Instance): Promise<RuleSet> {
    const { RuleSet } = await ruleEngine()
    const rules = this.held(instance) ?? new RuleSet(instance.rules ?? '', instance.connector)
    this.#compiled.set(instance, rules)
    return rules
  }

  /** Whether a rule may decide a call to an operation. */
  isConditional(instance: Instance, { key }: Operation): boolean {
    return instance.rules !== undefined && this.held(instance)?.on(key).length !== 0
  }
}
