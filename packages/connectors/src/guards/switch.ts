import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'

/** The position of a switch that is not off. */
export function checkSwitch(
  { id, label }: Instance,
  operation: Operation,
  instances: InstanceStore,
): 'on' | 'ask' {
  const position = instances.stateOf(id, operation)
  if (position === 'on' || position === 'ask') return position
  throw new ConnectorError(
    'operation_off',
    `The operation "${operation.key}" is disabled on "${label}". An admin can switch it on.`,
  )
}
