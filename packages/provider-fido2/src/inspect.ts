import { type Inspection, ProviderError } from '@keywick/provider'
import { printable } from '@keywick/support'
import { listDevices, openKey } from './devices.js'
import { Refusal, STATUS } from './errors.js'
import type { HidTransport } from './hid.js'
import type { SecurityKey } from './security-key.js'
import { canVerify } from './verifier.js'

/** Describes a key, or throws what an enrolment would. */
async function tryOut(key: SecurityKey): Promise<string> {
  const { info } = key
  if (!info.makesEs256) throw new Refusal(STATUS.unsupportedAlgorithm)
  if (info.needsNewPin) throw new Refusal(STATUS.pinPolicy)
  if (info.alwaysVerifies && !canVerify(key)) {
    throw new ProviderError('unsupported', 'It always verifies you, but has no PIN. Set one.')
  }
  const tries = info.hasPin ? await key.pinTriesLeft() : undefined
  if (tries === 0) throw new Refusal(STATUS.pinBlocked)
  await key.tryAgreement()
  return [
    info.hasPin ? 'PIN set' : 'no PIN',
    info.hasBuiltInVerification && 'built-in verification',
    info.alwaysVerifies && 'always verifies',
    tries && `PIN tries left: ${tries}`,
  ]
    .filter(Boolean)
    .join(', ')
}

export async function inspect(transport: HidTransport, signal: AbortSignal): Promise<Inspection> {
  const inspection: Inspection = { available: false, findings: [] }
  const note = (prefix: string) => (error: unknown) => {
    if (signal.aborted || !(error instanceof ProviderError)) throw error
    inspection.findings.push(prefix + error.message)
  }
  for (const device of (await listDevices(transport).catch(note(''))) ?? []) {
    const prefix = printable(`${device.name} (${device.path}): `)
    const description = await openKey(transport, device, signal)
      .then((key) => tryOut(key).finally(() => key.close()))
      .catch(note(prefix))
    if (!description) continue
    inspection.findings.push(prefix + description)
    inspection.available = true
  }
  return inspection
}
