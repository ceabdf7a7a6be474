import { answerWithin, catchUp, isReachable } from '@keywick/db'
import { errorMessage } from '@keywick/support'
import type { Services } from './services.js'

const PROBE_MS = 2500
/** Anyone may ask, and each probe is a commit. */
const REUSED_MS = 100

/** They go to anyone who asks, so the database's own words are only logged. */
const REASONS = {
  sealed: 'This process lacks the encryption key.',
  database_unreachable: 'The database does not answer.',
  out_of_date: 'This process cannot load changes, such as revoked tokens, so it refuses calls.',
  audit_log_unwritable:
    'Calls cannot be recorded, so they are refused. The database may be read-only, locked or full.',
}

type Finding = { status: 'ok' } | { status: keyof typeof REASONS; cause?: unknown }

async function examine({ db, connectors }: Services): Promise<Finding> {
  const failureOf = (status: keyof typeof REASONS, work: Promise<unknown> | undefined) =>
    answerWithin(PROBE_MS, Promise.resolve(work)).then(
      () => undefined,
      (cause) => ({ status, cause }),
    )
  const [reachable, unheard, unwritten] = await Promise.all([
    isReachable(db),
    failureOf('out_of_date', catchUp(db)),
    failureOf('audit_log_unwritable', connectors.probeLog()),
  ])
  const failure = unwritten ?? unheard
  if (!failure) return { status: 'ok' }
  return reachable ? failure : { ...failure, status: 'database_unreachable' }
}

/** Makes the answer to `GET /health`, which is 200 only while a call could succeed. */
export function createHealth(services: Services): () => Promise<Response> {
  let current: Promise<Finding> | undefined
  let reusedUntil = 0
  let logged = 'ok'

  function note(finding: Finding): Finding {
    const { status } = finding
    if ('cause' in finding && status !== logged)
      services.logger.error(
        { status, error: errorMessage(finding.cause) },
        'This node is unhealthy.',
      )
    else if (status !== logged) services.logger.info({}, 'This node is healthy again.')
    logged = status
    reusedUntil = performance.now() + REUSED_MS
    return finding
  }

  function find(): Promise<Finding> | Finding {
    if (services.configs.locked) return { status: 'sealed' }
    if (current && performance.now() < reusedUntil) return current
    reusedUntil = Number.POSITIVE_INFINITY
    current = examine(services).then(note)
    return current
  }

  return async () => {
    const { status } = await find()
    return new Response(
      JSON.stringify({ status, reason: status === 'ok' ? undefined : REASONS[status] }),
      {
        status: status === 'ok' ? 200 : 503,
        headers: { 'content-type': 'application/json', 'cache-control': 'no-store' },
      },
    )
  }
}
