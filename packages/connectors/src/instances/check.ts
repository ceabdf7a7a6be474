import { errorCode, errorMessage } from '@keywick/support'
import { markAsConnector } from '../credentials/fixed.js'
import { Inconclusive, probe } from '../credentials/probe.js'
import type { Home } from '../credentials/route.js'
import type { Discovery } from './discovery.js'
import type { Instance } from './instance.js'
import { type InstanceContextParts, instanceContext } from './instance-context.js'
import type { InstanceStore } from './instance-store.js'
import { type PerformParts, perform } from './perform.js'
import { checkSetUp, liveConnector } from './readiness.js'

/** Whether an instance's upstream can be reached, and takes its credential. It holds no secret. */
export interface CheckResult {
  /** False if a call would fail. */
  ok: boolean
  /** `reachable`: it answers, but nothing showed whether it takes the credential. */
  verdict: 'works' | 'reachable' | 'untested' | 'refused' | 'not_connected' | 'failed'
  message: string
}

export interface CheckParts extends PerformParts, InstanceContextParts {
  instances: InstanceStore
  discovery: Discovery
}

const passed = (verdict: CheckResult['verdict'], message: string) => ({
  ok: true,
  verdict,
  message,
})

/** Without a user there is no credential to try, but the upstream and its provider can be reached. */
async function checkAnonymously(
  { upstream }: CheckParts,
  home: Home,
  timeoutMs: number | undefined,
) {
  const options = { tls: home.tls, timeoutMs, prepare: markAsConnector }
  const response = await upstream.fetch(
    home.url.origin + home.url.pathname,
    { redirect: 'manual' },
    options,
  )
  await response.body?.cancel()
  if (home.oauth === 'set') {
    const { findProvider } = await import('../credentials/oauth/discovery.js')
    await findProvider({ home, upstream })
  }
  const answer = `${home.url.host} answered HTTP ${response.status}.`
  if (response.status >= 500) throw new Error(answer)
  return passed(
    'reachable',
    `${answer} Each user has a credential of their own, and none was tried.`,
  )
}

async function run(
  parts: CheckParts,
  instance: Instance,
  userId: string | undefined,
  closed: AbortSignal,
) {
  const { configs, keyring, instances, discovery } = parts
  const connector = liveConnector({ ...instance, disabled: false }, configs)
  const route = keyring.routeOf(instance)
  checkSetUp(instance, configs, route)
  const home = route?.home
  if (home?.isPersonal && userId === undefined)
    return checkAnonymously(parts, home, route?.timeoutMs)
  if (!connector.check && !connector.open && !home)
    return passed('untested', 'This kind of connector has no test. Try one of its operations.')
  await instances.loadDocument(instance)
  const operations = [...instances.offerOf(instance).values()].filter(
    (operation) => instances.stateOf(instance.id, operation) === 'on',
  )
  const said = await perform(parts, { instance, userId, closed }, async (context) => {
    if (home && !connector.check && !connector.open) return probe(context.fetch, home)
    const answer = await connector.check?.({
      ...context,
      ...instanceContext(parts, instance, context.redact),
      operations,
    })
    return typeof answer === 'string' ? context.redact(answer) : 'The connection was made.'
  })
  keyring.health.worked(instance.id)
  if (!instance.document && connector.documentReader?.discover)
    await discovery.refresh(instance, userId)
  return passed('works', said)
}

/** Tests an instance as `userId`, or as nobody. A failure is a result. */
export async function checkInstance(
  parts: CheckParts,
  instance: Instance,
  userId: string | undefined,
  closed: AbortSignal,
): Promise<CheckResult> {
  const { health } = parts.keyring
  health.watched.add(instance.id)
  try {
    return await run(parts, instance, userId, closed)
  } catch (error) {
    const [code, message] = [errorCode(error), errorMessage(error)]
    if (error instanceof Inconclusive) return passed('reachable', message)
    if (code === 'not_connected') return { ok: false, verdict: code, message }
    return { ok: false, verdict: code === 'credential_refused' ? 'refused' : 'failed', message }
  } finally {
    await health.settled()
    health.watched.delete(instance.id)
  }
}
