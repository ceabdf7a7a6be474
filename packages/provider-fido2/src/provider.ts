import type { Provider } from '@keywick/provider'
import { derive } from './derive.js'
import { withKey } from './devices.js'
import { enroll } from './enroll.js'
import { readEntry, UV_OPTION } from './entry.js'
import { type HidTransport, usbTransport } from './hid.js'
import { inspect } from './inspect.js'

/** Options of {@link fido2Provider}. */
export interface Fido2ProviderOptions {
  /** Replaces USB. */
  transport?: HidTransport
}

const UNRECORDED = 'It does not record whether the PIN was used, so an unlock may need two tries.'

/** The `fido2` provider: a secret from a security key's hmac-secret extension. */
export function fido2Provider({ transport = usbTransport }: Fido2ProviderOptions = {}): Provider {
  return {
    type: 'fido2',
    description: 'A FIDO2 security key',
    hardware: true,
    timeoutMs: 30_000,
    options: [UV_OPTION],
    warning: ({ uv }) =>
      uv === 'discouraged' ? 'Whoever holds the security key can use it without a PIN.' : undefined,
    checkParams: (params) => void readEntry(params),
    enroll: (context) => withKey(transport, context, undefined, (key) => enroll(key, context)),
    async derive(params, context) {
      const entry = readEntry(params)
      if (entry.uv === 'preferred') context.adviseRenewal?.(UNRECORDED)
      return withKey(transport, context, entry, (key) => derive(key, entry, context))
    },
    inspect: (signal) => inspect(transport, signal),
  }
}
