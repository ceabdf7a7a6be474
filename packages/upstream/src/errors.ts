import { CodedError, errorCode, errorMessage } from '@keywick/support'

export type UpstreamErrorCode = 'timeout' | 'too_large' | 'upstream_failed'

/** A request that got no whole answer. The message names the host, and never the rest of the URL. */
export class UpstreamError extends CodedError<UpstreamErrorCode> {
  override name = 'UpstreamError'
  /** What to change, if that is known. The message ends with it. */
  advice?: string | undefined
}

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/
const UNREACHED =
  /^(ECONNREFUSED|ECONNRESET|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/

/** Whether a proxy might have got through. */
export const isUnreached = (cause: unknown): boolean => UNREACHED.test(errorCode(cause) ?? '')

export function tlsAdvice(cause: unknown, { protocol }: URL): string | undefined {
  const code = errorCode(cause) ?? ''
  if (UNTRUSTED.test(code))
    return 'If a private CA signed it, give that as ca_certificate or in NODE_EXTRA_CA_CERTS.'
  // In TLS 1.3 many servers refuse a client by hanging up after the handshake.
  const hasHungUp = protocol === 'https:' && Object(cause).socket?.bytesRead === 0
  return hasHungUp || /CERTIFICATE_REQUIRED|ALERT_(BAD_CERTIFICATE|UNKNOWN_CA)/.test(code)
    ? 'The server may want a client certificate that it trusts: see client_certificate and client_key.'
    : undefined
}

/** OpenSSL's messages are mostly file names and numbers. */
export function reasonOf(cause: unknown): string {
  const { reason, library } = Object(cause)
  return (library && typeof reason === 'string' ? reason : errorMessage(cause)).replace(/\.$/, '')
}
