import { isRecord } from '@keywick/support'
import type { ResolvedProvider } from './config.js'

/** Who signed in. `issuer` and `subject` together identify the person; an e-mail never does. */
export interface Claims {
  issuer: string
  subject: string
  /** In lower case. */
  email: string | undefined
  emailVerified: boolean
  /** GitHub's further verified addresses, if the user has any. */
  otherEmails?: string[]
  name: string | undefined
  preferredUsername: string | undefined
  /** `undefined` when the provider sent no list, as Entra does for a user in very many groups. */
  groups: string[] | undefined
  /** GitHub and Discord have none. */
  rawIdToken: string | undefined
  /** All that the ID token, the userinfo endpoint or the user API said. */
  raw: Record<string, unknown>
}

export function textOf(value: unknown): string | undefined {
  return (typeof value === 'string' && value.trim()) || undefined
}

/** Only ASCII is folded: Unicode folding would turn the Kelvin sign into someone else's "k". */
export function emailOf(value: unknown): string | undefined {
  const email = textOf(value)?.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
  return email && email.length <= 254 && /^[^@\s]+@[^@\s]+$/.test(email) ? email : undefined
}

export function groupsOf(raw: Record<string, unknown>, claim = 'groups'): string[] | undefined {
  const step = (value: unknown, key: string) => (isRecord(value) ? value[key] : undefined)
  // A claim's own name may hold dots, as a URL does.
  const found = raw[claim] ?? claim.split('.').reduce(step, raw)
  if (typeof found === 'string') return found ? [found] : []
  return Array.isArray(found) ? found.filter((group) => typeof group === 'string') : undefined
}

/** Google checks another provider's address only once, and it may have changed hands since. */
const isHostedByGoogle = (email: string, raw: Record<string, unknown>) =>
  /@(gmail|googlemail)\.com$/.test(email) || textOf(raw.hd) !== undefined

/** Apple and Entra send their flags as text at times. */
const TRUE: unknown[] = [true, 'true', '1']

export function readClaims(
  raw: Record<string, unknown> & { iss: string; sub: string },
  provider: ResolvedProvider,
): Claims {
  const { type, trustEmail = false, trustUnverifiedEmail, emailClaim, groupsClaim } = provider
  const own = emailOf(raw.email)
  const email = own ?? emailOf(emailClaim && raw[emailClaim])
  // The provider's flags speak of `email` alone.
  const said = own && (raw.email_verified ?? (type === 'entra' ? raw.xms_edov : undefined))
  const verified = trustUnverifiedEmail || (said ?? trustEmail)
  const isVouchedFor =
    email !== undefined && (type !== 'google' || trustEmail || isHostedByGoogle(email, raw))
  const parts = [raw.given_name, raw.family_name].map(textOf)
  return {
    issuer: raw.iss,
    subject: raw.sub,
    email,
    emailVerified: isVouchedFor && TRUE.includes(verified),
    name: textOf(raw.name) ?? textOf(parts.join(' ')),
    preferredUsername: textOf(raw.preferred_username),
    groups: groupsOf(raw, groupsClaim),
    rawIdToken: undefined,
    raw,
  }
}

/** Apple sends the name once, unsigned, beside the code. Nothing else is taken from there. */
export function appleName(user: string | null): string | undefined {
  try {
    const { firstName, lastName } = JSON.parse(user ?? '').name
    return textOf([firstName, lastName].map(textOf).join(' ').slice(0, 200))
  } catch {
    return undefined
  }
}
