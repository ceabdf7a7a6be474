import type { ConfigService } from '@keywick/configs'
import { errorMessage, isCodedError } from '@keywick/support'
import type { Upstream } from '@keywick/upstream'
import type { Connector, DocumentReader } from '../connector.js'
import type { Keyring } from '../credentials/keyring.js'
import { findNotConnected } from '../credentials/not-connected.js'
import { Inconclusive } from '../credentials/probe.js'
import { Requests } from '../credentials/requests.js'
import { routeOf } from '../credentials/route.js'
import { ConnectorError, type ConnectorErrorCode } from '../errors.js'
import { supervise } from '../stray-errors.js'
import type { Instance } from './instance.js'
import { checkSetUp } from './readiness.js'
import { type Resources, redactorFor } from './resources.js'

const TIME_LIMIT_MS = 300_000
const MAX_ERROR_LENGTH = 4000

type Context = Parameters<NonNullable<DocumentReader['discover']>>[0] & { fetch: Requests['fetch'] }

export interface PerformParts {
  configs: ConfigService
  resources: Resources
  keyring: Keyring
  upstream: Upstream
}

/**
 * Runs a connector's code outside any call, with its resource. What it throws holds no secret.
 * `userId` counts only where the identity is personal.
 */
export async function perform<Result>(
  { configs, resources, keyring, upstream }: PerformParts,
  {
    instance,
    userId,
    closed,
  }: { instance: Instance; userId: string | undefined; closed: AbortSignal },
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  closed.throwIfAborted()
  if (configs.lockedReason) throw new ConnectorError('locked', configs.lockedReason)
  const connector = instance.connector as Connector
  const config = configs.read(instance.owner, connector.config)
  const route = routeOf(connector, config)
  checkSetUp(instance, configs, route)
  const identity = keyring.identityOf(instance, route, userId)
  const redact = redactorFor(configs, instance, identity)
  const requests = new Requests(upstream, route, identity)
  const limit = new AbortController()
  const { signal } = limit
  const stop = () =>
    limit.abort(closed.reason ?? new ConnectorError('timeout', 'It took more than five minutes.'))
  const timer = setTimeout(stop, TIME_LIMIT_MS)
  closed.addEventListener('abort', stop)
  const lease = resources.lease(instance, connector, config, identity)
  const fetch: Context['fetch'] = (...args) => requests.fetch(...args)
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason))
      lease.resource
        .then((resource) =>
          supervise(
            () => work({ config: identity?.config ?? config, resource, signal, redact, fetch }),
            resources.reporter(instance, redact),
          ),
        )
        .then(resolve, reject)
    })
  } catch (error) {
    const unconnected = findNotConnected(error)
    if (unconnected) throw unconnected
    const message = redact(errorMessage(error)).slice(0, MAX_ERROR_LENGTH)
    if (error instanceof Inconclusive) throw new Inconclusive(message)
    const code = isCodedError(error) ? (error.code as ConnectorErrorCode) : 'upstream_failed'
    throw new ConnectorError(code, message)
  } finally {
    clearTimeout(timer)
    closed.removeEventListener('abort', stop)
    requests.end(new ConnectorError('cancelled', 'The work has ended.'))
    lease.release()
  }
}
