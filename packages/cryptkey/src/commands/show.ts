import type { Inspection, ProviderRegistry } from '@keywick/provider'
import { errorMessage, formatTable, print } from '@keywick/support'
import { Unlocker } from '../unlock.js'
import { assignDevices } from './devices.js'
import { type Invocation, printJson } from './invocation.js'
import { renewalsOf } from './renewals.js'

/** A TPM chip may take many seconds to make its RSA key. */
const INSPECTION_MS = 30_000

export async function list({ flags, store }: Invocation): Promise<undefined> {
  const names = await store.list()
  await (flags.json ? printJson(names) : print(names.map((name) => `${name}\n`).join('')))
}

export async function info({ name, flags, store }: Invocation): Promise<undefined> {
  const { version, threshold, providers: entries } = await store.load(name)
  const providers = entries.map(({ type, id }) => ({ type, id }))
  const table = formatTable([['TYPE', 'ID'], ...providers.map(({ type, id }) => [type, id])])
  await (flags.json
    ? printJson({ name, path: store.path(name), version, threshold, providers })
    : print(`Profile: ${name}\nThreshold: ${threshold} of ${providers.length}\n\n${table}\n`))
}

export async function verify(invocation: Invocation): Promise<number> {
  const { name, flags, store, flow } = invocation
  const profile = await store.load(name)
  const { given } = assignDevices(flags, profile.providers)
  const unlocker = new Unlocker(profile, flow)
  try {
    const opens = await unlocker.collect({
      only: flags.provider,
      skip: flags.skip,
      given,
      exhaustive: true,
    })
    flow.frontend.close()
    const { attempts, found, needed } = unlocker
    const rows = attempts.map(({ type, id, status, message = '' }) => [
      type,
      id,
      status === 'succeeded' ? 'ok' : status,
      message,
    ])
    const table = formatTable([['TYPE', 'ID', 'RESULT', 'REASON'], ...rows])
    const summary = `${found} of ${attempts.length} providers work, and ${needed} are needed.`
    const master = opens ? unlocker.finish() : undefined
    const renewals = await renewalsOf(invocation, profile, attempts, master).finally(() =>
      master?.wipe(),
    )
    const advice = renewals.map(
      ({ provider, reason, command }) =>
        `\n${provider} would be safer renewed. ${reason}\n  ${command}\n`,
    )
    await (flags.json
      ? printJson({ name, opens, found, needed, providers: attempts, renewals })
      : print(`${table}\n\n${summary}\n${advice.join('')}`))
    // This throws, and says why the profile stays shut.
    if (!opens) unlocker.finish()
    return attempts.some(({ status, code }) => status === 'failed' || code === 'timeout') ? 1 : 0
  } finally {
    unlocker.wipe()
  }
}

async function inspect(
  providers: ProviderRegistry,
  type: string,
  stop: AbortSignal,
): Promise<Inspection> {
  const late = new AbortController()
  const timer = setTimeout(
    () => late.abort(new Error(`No answer within ${INSPECTION_MS / 1000} s.`)),
    INSPECTION_MS,
  )
  try {
    const provider = await providers.get(type)
    const inspection = await provider.inspect?.(AbortSignal.any([stop, late.signal]))
    return inspection ?? { available: true, findings: ['Has nothing to check.'] }
  } catch (error) {
    return { available: false, findings: [errorMessage(late.signal.reason ?? error)] }
  } finally {
    clearTimeout(timer)
  }
}

export async function doctor({
  flags,
  store,
  flow: { providers, signal },
}: Invocation): Promise<undefined> {
  const reports = await Promise.all(
    providers.types().map(async (type) => ({ type, ...(await inspect(providers, type, signal)) })),
  )
  signal.throwIfAborted()
  const rows = reports.flatMap(({ type, available, findings: [first = '', ...others] }) => [
    [type, available ? 'yes' : 'no', first],
    ...others.map((finding) => ['', '', finding]),
  ])
  const table = formatTable([['PROVIDER', 'READY', 'FOUND'], ...rows])
  await (flags.json ? printJson(reports) : print(`Profiles are in ${store.dir}\n\n${table}\n`))
}
