import { randomBytes } from 'node:crypto'
import { type Enrollment, type ProviderContext, ProviderError } from '@keywick/provider'
import { printable } from '@keywick/support'
import { RP_ID, readEntry, UV_OPTION } from './entry.js'
import { refusedWith, STATUS } from './errors.js'
import type { Credential, Proof, SecurityKey } from './security-key.js'
import { canVerify, Verifier } from './verifier.js'

const MAX_USER_NAME_CHARACTERS = 16

/** For a request without verification: `undefined` if the key turns out to want it. */
function unlessVerificationWanted(error: unknown): undefined {
  if (refusedWith(error, STATUS.pinRequired, STATUS.noCredentials)) return undefined
  throw error
}

/** The profile's other credentials. If the key takes fewer, those that it may hold go first. */
async function excludeList(key: SecurityKey, { target }: ProviderContext): Promise<Credential[]> {
  const { maxListed, maxIdBytes } = key.info
  const entries = (target?.siblings ?? [])
    .map(readEntry)
    .filter(({ credential: { id, rpId } }) => rpId === RP_ID && id.length <= maxIdBytes)
  if (entries.length > maxListed) {
    for (const { credential } of entries) if (await key.holds(credential)) return [credential]
    entries.sort((a, b) => Number(a.probe === 'seen') - Number(b.probe === 'seen'))
  }
  return entries.slice(0, maxListed).map(({ credential }) => credential)
}

async function createCredential(
  key: SecurityKey,
  { verifier, verifies }: { verifier: Verifier; verifies: boolean },
  context: ProviderContext,
): Promise<Credential> {
  const userName = [...context.id].slice(0, MAX_USER_NAME_CHARACTERS).join('')
  const exclude = await excludeList(key, context)
  const create = (proof?: Proof) => {
    context.waiting(`touch your ${key.device.name}`)
    return key.makeCredential({ rpId: RP_ID, userName, exclude }, proof)
  }
  // Many keys want their PIN for making a credential that is then used without, and not all say so.
  const wantsProof = verifies || (canVerify(key) && !key.info.createsUnverified)
  const unverified = wantsProof ? undefined : await create().catch(unlessVerificationWanted)
  return unverified ?? verifier.verified({ action: 'create', rpId: RP_ID }, create)
}

/** CTAP 2.0 lets a key give one secret with the PIN and without, so only a trial tells. */
async function givesSameUnverified(
  key: SecurityKey,
  { credential, salt, secret }: { credential: Credential; salt: Buffer; secret: Buffer },
  context: ProviderContext,
): Promise<boolean> {
  context.waiting(`touch your ${key.device.name} once more`, 'to see whether its PIN matters')
  const other = await key.hmacSecret(credential, salt).catch(unlessVerificationWanted)
  const isSame = other !== undefined && !other.verified && other.secret.equals(secret)
  other?.secret.fill(0)
  return isSame
}

export async function enroll(key: SecurityKey, context: ProviderContext): Promise<Enrollment> {
  const { info, device } = key
  const verifier = new Verifier(key, context)
  const mode = context.options.uv ?? UV_OPTION.default
  const verifies =
    mode === 'required' || info.alwaysVerifies || (mode === 'preferred' && canVerify(key))
  const credential = await createCredential(key, { verifier, verifies }, context)

  const salt = randomBytes(32)
  const ask = (proof?: Proof) => {
    context.waiting(`touch your ${device.name} again`)
    return key.hmacSecret(credential, salt, proof)
  }
  const { secret, verified } =
    (verifies ? undefined : await ask().catch(unlessVerificationWanted)) ??
    (await verifier.verified({ action: 'assert', rpId: RP_ID }, ask))
  try {
    const isInDoubt = verified && !info.isModern
    const isShared =
      isInDoubt && (await givesSameUnverified(key, { credential, salt, secret }, context))
    if (isShared) {
      const fact = `${device.name} gives the same secret without its PIN`
      const advice = 'Use a CTAP 2.1 key, or enrol with user verification "discouraged".'
      if (mode === 'required') throw new ProviderError('unsupported', `${fact}. ${advice}`)
      context.progress(`${fact}, so whoever holds it has this share. Unlocks need only a touch.`)
    } else if (verified && mode === 'discouraged') {
      context.progress(`${device.name} is set to always verify you, so it will at every unlock.`)
    }
    return {
      secret,
      params: {
        credential_id: Buffer.from(credential.id).toString('hex'),
        salt: salt.toString('hex'),
        rp_id: RP_ID,
        device_name: printable(device.name),
        // What happened, not what was asked for: setting a PIN later must not change the secret.
        uv: verified && !isShared ? 'required' : 'discouraged',
        probe: (await key.holds(credential)) === false ? 'hidden' : 'seen',
        ...(isInDoubt && { uv_secret: isShared ? 'shared' : 'separate' }),
      },
    }
  } catch (error) {
    secret.fill(0)
    throw error
  }
}
