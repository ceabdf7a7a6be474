// What a profile stores about a security key.
import { type EnrollOption, hexParam, invalidParam, type Params } from '@keywick/provider'
import { MAX_CREDENTIAL_ID_BYTES } from './replies.js'

export const RP_ID = 'cryptkey.local'
const MAX_RP_ID_BYTES = 253

export const UV_OPTION: EnrollOption = {
  key: 'uv',
  label: 'User verification',
  description: 'Whether unlocking needs a PIN or fingerprint as well as a touch',
  values: ['preferred', 'required', 'discouraged'],
  default: 'preferred',
  valueHelp: {
    preferred: 'PIN or fingerprint if the key has one',
    required: 'Refuse a key that has neither',
    discouraged: 'A touch is enough',
  },
}

export type Entry = ReturnType<typeof readEntry>

export function readEntry(params: Params) {
  const credential = { id: hexParam(params, 'credential_id'), rpId: params.rp_id || RP_ID }
  const uv = params.uv || UV_OPTION.default
  if (credential.id.length > MAX_CREDENTIAL_ID_BYTES)
    throw invalidParam('credential_id', 'is too long')
  if (Buffer.byteLength(credential.rpId) > MAX_RP_ID_BYTES)
    throw invalidParam('rp_id', 'is too long')
  if (!UV_OPTION.values.includes(uv)) throw invalidParam('uv', 'is not a known mode')
  return {
    credential,
    uv,
    salt: hexParam(params, 'salt', 32),
    deviceName: params.device_name,
    /** `seen` or `hidden`: how the key answered an unverified probe at enrolment. */
    probe: params.probe,
    /** `separate` or `shared`: whether a CTAP 2.0 key gave another secret without verification. */
    uvSecret: params.uv_secret,
  }
}
