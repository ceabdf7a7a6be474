import { createHash, hkdfSync, randomBytes } from 'node:crypto'
import {
  type Enrollment,
  hexParam,
  invalidParam,
  type Params,
  type Provider,
  ProviderError,
} from '@keywick/provider'
import { parentForNewKey, parentOfKey, STANDARD_PARENT } from './parent.js'
import { canBeLockedOut, Tpm, type WrappedKey } from './tpm.js'
import { locateTpm, type TpmTransport } from './transport.js'

/** Options of {@link tpmProvider}. */
export interface TpmProviderOptions {
  /** Replaces the device or socket that `given.device`, `CRYPTKEY_TPM` or the machine offers. */
  transport?: TpmTransport
}

const MAX_BLOB_BYTES = 1024
const STANDARD_PARENT_PARAM = STANDARD_PARENT.toString(16)
const LOCKABLE_KEY = 'Its TPM key lacks noDA, so a few power cuts can lock it out.'
const LOCKABLE_PARENT =
  'The storage key at 0x81000001 lacks noDA, so a few power cuts can lock this share out for a time.'
const LOCKED_OUT =
  'The TPM is in lockout. New entries work; older ones wait for it to end, or for: tpm2_dictionarylockout --clear-lockout'

function blobParam(params: Params, name: string): Buffer {
  const blob = Buffer.from(hexParam(params, name))
  const fits = blob.length > 2 && blob.length <= MAX_BLOB_BYTES
  if (fits && blob.readUInt16BE() === blob.length - 2) return blob
  throw invalidParam(name, 'is not a TPM key')
}

function readParams(params: Params) {
  const isUnderStandard = params.parent === STANDARD_PARENT_PARAM
  if (params.parent && !isUnderStandard) throw invalidParam('parent', 'is not a known storage key')
  return {
    isUnderStandard,
    salt: hexParam(params, 'salt', 32),
    key: {
      publicArea: blobParam(params, 'hmac_public'),
      privateArea: blobParam(params, 'hmac_private'),
    },
  }
}

async function secretOf(tpm: Tpm, parent: number, key: WrappedKey, salt: Uint8Array) {
  const challenge = createHash('sha256').update(salt).update('cryptkey-tpm-challenge').digest()
  const digest = await tpm.hmac(await tpm.load(parent, key), challenge)
  const secret = new Uint8Array(hkdfSync('sha256', digest, salt, 'cryptkey-tpm-provider', 32))
  digest.fill(0)
  return secret
}

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex')

/** Leaves nothing in the TPM, so it also serves as a trial. */
async function enroll(tpm: Tpm, warn: (message: string) => void): Promise<Enrollment> {
  const salt = randomBytes(32)
  const parent = await parentForNewKey(tpm)
  if (parent.canBeLockedOut) warn(LOCKABLE_PARENT)
  const key = await tpm.createKey(parent.handle)
  return {
    secret: await secretOf(tpm, parent.handle, key, salt),
    params: {
      salt: hex(salt),
      hmac_public: hex(key.publicArea),
      hmac_private: hex(key.privateArea),
      ...(parent.handle === STANDARD_PARENT && { parent: STANDARD_PARENT_PARAM }),
    },
  }
}

/** The `tpm` provider: a secret from an HMAC key that only this machine's TPM 2.0 can load. */
export function tpmProvider({ transport }: TpmProviderOptions = {}): Provider {
  const locate = (path?: string) => transport ?? locateTpm(path)
  return {
    type: 'tpm',
    description: "This machine's TPM 2.0 chip",
    hardware: true,
    unattended: () => true,
    checkParams: (params) => void readParams(params),

    enroll: async ({ given, signal, progress }) =>
      Tpm.use(locate(given.device), signal, (tpm) => enroll(tpm, progress)),

    async derive(params, { given, signal, adviseRenewal }) {
      const { salt, key, isUnderStandard } = readParams(params)
      if (canBeLockedOut(key.publicArea)) adviseRenewal?.(LOCKABLE_KEY)
      return Tpm.use(locate(given.device), signal, async (tpm) =>
        secretOf(tpm, (await parentOfKey(tpm, isUnderStandard)).handle, key, salt),
      )
    },

    async inspect(signal) {
      try {
        const found = locate()
        return await Tpm.use(found, signal, async (tpm) => {
          const findings = [`${found.name}: TPM 2.0 by ${await tpm.manufacturer()}`]
          if (await tpm.isLockedOut()) findings.push(LOCKED_OUT)
          const trial = await enroll(tpm, (warning) => findings.push(warning))
          trial.secret.fill(0)
          return { available: true, findings }
        })
      } catch (error) {
        if (!(error instanceof ProviderError)) throw error
        return { available: false, findings: [error.message] }
      }
    },
  }
}
