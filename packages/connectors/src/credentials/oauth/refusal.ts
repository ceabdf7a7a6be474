import { credentialPatterns } from '@keywick/configs/redaction'
import { printable } from '@keywick/support'
import { ConnectorError } from '../../errors.js'
import { textOf } from './provider-request.js'

const MAX_DESCRIPTION_LENGTH = 300
const ADVICE: Record<string, string> = {
  invalid_client: 'Check oauth_client_id and its secret or key.',
  unauthorized_client: 'Allow this client that grant at the provider.',
  unsupported_grant_type: 'Allow this client that grant at the provider, or connect an account.',
  invalid_scope: 'Check oauth_scope.',
  invalid_target: 'Check oauth_audience.',
}

export const misconfigured = (message: string) => new ConnectorError('credential_refused', message)

/** A provider's "no". Its words are shown and stored, so they lose whatever was `sent`. */
export class Refusal extends ConnectorError {
  /** The provider's error code. */
  readonly reason: string
  readonly status: number
  readonly #description: string

  constructor(status: number, fields: Record<string, unknown>, sent: readonly string[] = []) {
    const patterns = sent.flatMap(credentialPatterns)
    const clean = (value: unknown) =>
      printable(
        patterns.reduce((text, each) => text.replace(each, '[redacted]'), textOf(value) ?? ''),
      ).slice(0, MAX_DESCRIPTION_LENGTH)
    const reason = clean(fields.error) || `HTTP ${status}`
    const description = clean(fields.error_description).replace(/\.$/, '')
    const advice = Object.hasOwn(ADVICE, reason) ? ` ${ADVICE[reason]}` : ''
    const detail = description && ` (${description})`
    super('credential_refused', `The OAuth provider answered ${reason}${detail}.${advice}`)
    this.reason = reason
    this.status = status
    this.#description = description
  }

  /** It may take the client if that proves itself in another way. */
  get mayBeAboutClient(): boolean {
    if (this.reason === 'invalid_grant') return false
    const codes = /^(invalid_client|unauthorized_client|invalid_request|HTTP 40[03])$|credential/
    return this.status === 401 || codes.test(this.reason)
  }

  get mayBeAboutResource(): boolean {
    const said = `${this.reason} ${this.#description}`
    return /^(invalid_target|invalid_request) |resource/i.test(said)
  }
}
