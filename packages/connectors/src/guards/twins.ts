import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'
import type { RuleSet } from './rules/rule-set.js'

/** Refuses a call whose path is that of other operations, if their switches or rules have a say. */
export function checkTwins(
  keys: readonly string[],
  instance: Instance,
  instances: InstanceStore,
  rules: RuleSet | undefined,
): void {
  const isGuarded = (twin: Operation | undefined) =>
    twin && (instances.stateOf(instance.id, twin) !== 'on' || rules?.on(twin.key).length)
  const key = keys.find((each) => isGuarded(instances.offerOf(instance).get(each)))
  if (key === undefined) return
  throw new ConnectorError(
    'invalid_input',
    `This path belongs to the operation "${key}", which has a switch and rules of its own. Call that one.`,
  )
}
