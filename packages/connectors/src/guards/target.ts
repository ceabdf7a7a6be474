import type { ConfigService } from '@keywick/configs'
import { printable } from '@keywick/support'
import type { Actor, TagService } from '@keywick/tags'
import type { Connector, Operation } from '../define.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'

/** Whether the user has access to an instance, and their token does not leave it out. */
export const mayUse = (user: Actor, { id, path }: Instance, tags: TagService): boolean =>
  (user.token?.connectors?.includes(id) ?? true) && tags.canAccess(user, path)

/** One answer for an instance that is absent and one that is closed to the user. */
export function checkAccess(
  instance: Instance | undefined,
  user: Actor,
  tags: TagService,
): asserts instance is Instance {
  if (instance && mayUse(user, instance, tags)) return
  throw new ConnectorError('not_found', 'There is no such connector, or you have no access to it.')
}

/** The code behind an instance that may run. */
export function liveConnector(
  { label, disabled, connector }: Instance,
  { lockedReason }: ConfigService,
): Connector {
  // Also for a connector without secrets: sealed means that nothing runs.
  if (lockedReason) throw new ConnectorError('locked', lockedReason)
  if (disabled)
    throw new ConnectorError('disabled', `"${label}" is disabled. An admin can enable it.`)
  if (connector) return connector
  throw new ConnectorError(
    'orphaned',
    `"${label}" is deactivated: this app no longer has its code.`,
  )
}

export function findOperation(
  instance: Instance,
  key: string,
  instances: InstanceStore,
): Operation {
  const operation = instances.contentsOf(instance).operations.get(key)
  if (operation) return operation
  throw new ConnectorError(
    'unknown_operation',
    `"${instance.label}" has no operation "${printable(key.slice(0, 128))}".`,
  )
}

export function checkSetUp({ label, owner }: Instance, configs: ConfigService): void {
  const missing = configs.missing(owner)
  if (missing.length === 0) return
  throw new ConnectorError(
    'needs_setup',
    `"${label}" needs setup. An admin must set: ${missing.join(', ')}.`,
  )
}
