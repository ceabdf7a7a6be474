// Picks the security key to use. No PIN is sent here, so a wrong guess costs no try.
import { type ProviderContext, ProviderError } from '@keywick/provider'
import { printable } from '@keywick/support'
import type { Entry } from './entry.js'
import type { HidDevice, HidTransport } from './hid.js'
import { SecurityKey } from './security-key.js'
import { canVerify } from './verifier.js'

export async function listDevices(transport: HidTransport, path?: string): Promise<HidDevice[]> {
  const devices = (await transport.list()).filter((device) => !path || device.path === path)
  if (devices.length > 0) return devices
  const where = path ? ` at ${printable(path)}` : ''
  throw new ProviderError('unavailable', `No FIDO2 security key was found${where}. Plug one in.`)
}

/** Opens a key that has hmac-secret. */
export async function openKey(transport: HidTransport, device: HidDevice, signal: AbortSignal) {
  const key = await SecurityKey.open(transport, device, signal)
  if (key.info.hasHmacSecret) return key
  await key.close()
  throw new ProviderError(
    'unsupported',
    `${device.name} lacks the hmac-secret extension. Use another security key.`,
  )
}

async function firstTouched(keys: SecurityKey[], context: ProviderContext): Promise<SecurityKey> {
  const [first] = keys
  if (first && keys.length === 1) return first
  context.waiting('touch the security key that you want to use')
  const chosen = new AbortController()
  const signal = AbortSignal.any([context.signal, chosen.signal])
  const touches = keys.map((key) => key.awaitTouch(signal).then(() => key))
  try {
    return await Promise.any(touches)
  } catch (error) {
    throw error instanceof AggregateError ? error.errors[0] : error
  } finally {
    chosen.abort()
    await Promise.allSettled(touches)
  }
}

/**
 * Some keys deny a credential until they have verified the user. Since another key would lose a try to
 * the PIN, one that denies is tried only if the enrolment saw it hide, or on a person's word.
 */
async function mayBeHiding(deniers: SecurityKey[], entry: Entry, context: ProviderContext) {
  const able = deniers.filter((key) => entry.uv !== 'required' || canVerify(key))
  const alike = able.filter(({ device }) => printable(device.name) === entry.deviceName)
  const { device: named, pin } = context.given
  if (entry.probe === 'hidden' && alike.length > 0) return alike
  if (named && (entry.probe === 'hidden' || pin !== undefined)) return able
  // Systems spell a product's name differently, so the name alone rules no key out.
  const unrecorded = entry.probe ? [] : alike.filter(canVerify)
  const suspects = named || entry.probe === 'hidden' ? able : unrecorded
  // A script's next line may be meant for another provider.
  if (suspects.length === 0 || !context.interactive) return []
  await context.confirm({
    warning:
      'No security key admits to this credential, but some keys hide one until they have their PIN. Go on only if the enrolled key is plugged in: another loses a try.',
    word: 'enrolled',
  })
  return suspects
}

/** Runs `work` on the key that `entry` was enrolled on, or for a new entry on the one touched. */
export async function withKey<T>(
  transport: HidTransport,
  context: ProviderContext,
  entry: Entry | undefined,
  work: (key: SecurityKey) => Promise<T>,
): Promise<T> {
  context.signal.throwIfAborted()
  const opened: SecurityKey[] = []
  const candidates: SecurityKey[] = []
  const deniers: SecurityKey[] = []
  const problems: ProviderError[] = []
  try {
    let holder: SecurityKey | undefined
    for (const device of await listDevices(transport, context.given.device)) {
      try {
        const key = await openKey(transport, device, context.signal)
        opened.push(key)
        const holds = entry && (await key.holds(entry.credential))
        if (holds) holder = key
        else if (holds === undefined) candidates.push(key)
        else deniers.push(key)
      } catch (error) {
        // One unusable key must not hide another.
        if (context.signal.aborted || !(error instanceof ProviderError)) throw error
        problems.push(error)
      }
      if (holder) break
    }
    if (holder) return await work(holder)
    if (entry && (candidates.length === 0 || entry.probe === 'hidden')) {
      candidates.push(...(await mayBeHiding(deniers, entry, context)))
    }
    if (candidates.length === 0) throw noMatch(problems, opened.length)
    if (!entry) for (const problem of problems) context.progress(problem.message)
    return await work(await firstTouched(candidates, context))
  } finally {
    await Promise.all(opened.map((key) => key.close()))
  }
}

function noMatch(problems: ProviderError[], opened: number): ProviderError {
  // A key that could not be asked may be the right one; one without hmac-secret cannot.
  const problem = problems.find(({ code }) => code !== 'unsupported' || opened === 0)
  return (
    problem ??
    new ProviderError(
      'wrong_secret',
      'No security key that is plugged in holds this credential. Plug in the one that was enrolled; a reset key no longer holds it. If it is plugged in and hides the credential, unlock at a terminal and name it with --device.',
    )
  )
}
