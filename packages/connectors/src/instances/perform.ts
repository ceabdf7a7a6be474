import type { ConfigService } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import { errorMessage, isCodedError } from '@keywick/support'
import type { Connector, DocumentReader } from '../define.js'
import { ConnectorError, type ConnectorErrorCode } from '../errors.js'
import { checkSetUp } from '../guards/target.js'
import type { Instance } from './instance.js'
import type { Resources } from './resources.js'

const TIME_LIMIT_MS = 300_000
const MAX_ERROR_LENGTH = 4000

type Context = Parameters<NonNullable<DocumentReader['discover']>>[0]

/** Runs a connector's code outside any call, with its resource. What it throws holds no secret. */
export async function perform<Result>(
  { configs, resources }: { configs: ConfigService; resources: Resources },
  instance: Instance,
  closed: AbortSignal,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  closed.throwIfAborted()
  if (configs.lockedReason) throw new ConnectorError('locked', configs.lockedReason)
  checkSetUp(instance, configs)
  const connector = instance.connector as Connector
  const redactor = new Redactor(configs)
  const config = redactor.read(instance.owner, connector.config)
  const redact = (text: string) => redactor.redact(text)
  const limit = new AbortController()
  const { signal } = limit
  const stop = () =>
    limit.abort(closed.reason ?? new ConnectorError('timeout', 'It took more than five minutes.'))
  const timer = setTimeout(stop, TIME_LIMIT_MS)
  closed.addEventListener('abort', stop)
  const lease = resources.lease(instance, connector, config)
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason))
      lease.resource
        .then((resource) => work({ config, resource, signal, redact }))
        .then(resolve, reject)
    })
  } catch (error) {
    const code = isCodedError(error) ? (error.code as ConnectorErrorCode) : 'upstream_failed'
    throw new ConnectorError(code, redact(errorMessage(error)).slice(0, MAX_ERROR_LENGTH))
  } finally {
    clearTimeout(timer)
    closed.removeEventListener('abort', stop)
    lease.release()
  }
}
