import type { ConfigService } from '@keywick/configs'
import type { Connector } from '../connector.js'
import { missingSettings, type Route } from '../credentials/route.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from './instance.js'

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

export function checkSetUp(
  instance: Instance,
  configs: ConfigService,
  route: Route | undefined,
): void {
  const missing = missingSettings(instance, configs, route)
  if (missing.length === 0) return
  const reasons = configs.list(instance.owner).flatMap(({ key, secret, isSet, warning }) =>
    // What is said of a stored secret is for admins.
    warning && missing.includes(key) && !(secret && isSet) ? ` ${warning}` : [],
  )
  throw new ConnectorError(
    'needs_setup',
    `"${instance.label}" needs setup. An admin must set: ${missing.join(', ')}.${reasons.join('')}`,
  )
}
