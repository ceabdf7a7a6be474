import { printable } from '@keywick/support'
import type { Actor, TagService } from '@keywick/tags'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'

/** Whether the user has access to an instance, and their token does not leave it out. */
export const mayUse = (user: Actor, { id, key, path }: Instance, tags: TagService): boolean =>
  (user.token?.connectors?.includes(id) ?? true) &&
  (user.uses?.includes(key) ?? tags.canAccess(user, path))

/** One answer for an instance that is absent and one that is closed to the user. */
export function checkAccess(
  instance: Instance | undefined,
  user: Actor,
  tags: TagService,
): asserts instance is Instance {
  if (instance && mayUse(user, instance, tags)) return
  throw new ConnectorError('not_found', 'There is no such connector, or you have no access to it.')
}

export function findOperation(
  instance: Instance,
  key: string,
  instances: InstanceStore,
): Operation {
  const operation = instances.offerOf(instance).get(key)
  if (operation) return operation
  throw new ConnectorError(
    'unknown_operation',
    `"${instance.label}" has no operation "${printable(key.slice(0, 128))}".`,
  )
}
