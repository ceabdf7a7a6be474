import { domainToASCII } from 'node:url'
import type { Claims } from './claims.js'
import { OidcError } from './errors.js'

/** The host app's accounts, and its rules for them. */
export interface AccountPolicy {
  /** The ID of the user who has linked this identity. */
  findByIdentity(issuer: string, subject: string): Promise<string | undefined>
  /** The ID of the user with this lower-case address. */
  findByEmail(email: string): Promise<string | undefined>
  /**
   * Links a verified address to the account that has it. Turn it on only if users cannot give
   * their accounts an address that is not theirs.
   */
  linkByEmail?: boolean
  /** If any are listed, every sign-in needs a verified address at exactly one of them. */
  allowedDomains?: readonly string[]
}

/** What the host app should do with a sign-in. */
export type AccountDecision =
  { action: 'sign_in' | 'link'; userId: string } | { action: 'create'; email: string }

function unverified(): OidcError {
  const message = 'The provider gave no verified e-mail address. Verify yours there, and try again.'
  return new OidcError('email_unverified', message)
}

/** The address that counts: with allowed domains, the first verified one that lies in them. */
function admittedEmail(claims: Claims, allowedDomains: readonly string[]): string | undefined {
  const { email, emailVerified, otherEmails = [] } = claims
  const listed = allowedDomains.map((domain) => domain.trim().replace(/^@/, '')).filter(Boolean)
  if (listed.length === 0) return email
  if (!email || !emailVerified) throw unverified()
  const admitted = [email, ...otherEmails].find((address) => {
    const domain = domainToASCII(address.slice(address.lastIndexOf('@') + 1))
    return domain && listed.some((allowed) => domainToASCII(allowed) === domain)
  })
  if (admitted) return admitted
  const message = 'Addresses at your domain may not sign in here. Use another account.'
  throw new OidcError('domain_not_allowed', message)
}

/**
 * Decides whether a sign-in belongs to a known user, links to one, or makes a new one. It changes
 * nothing. An unverified address never creates an account, and never links if any account has it.
 */
export async function resolveAccount(
  { claims, linkUserId }: { claims: Claims; linkUserId?: string },
  policy: AccountPolicy,
): Promise<AccountDecision> {
  const email = admittedEmail(claims, policy.allowedDomains ?? [])
  const known = await policy.findByIdentity(claims.issuer, claims.subject)
  if (known !== undefined) {
    if ((linkUserId ?? known) === known) return { action: 'sign_in', userId: known }
    const message = 'This identity is linked to another account. Unlink it there first.'
    throw new OidcError('already_linked', message)
  }

  const { emailVerified } = claims
  const holder = email === undefined ? undefined : await policy.findByEmail(email)
  if (holder !== undefined && !emailVerified) throw unverified()
  if (linkUserId !== undefined) return { action: 'link', userId: linkUserId }
  if (!email || !emailVerified) throw unverified()
  if (holder === undefined) return { action: 'create', email }
  if (policy.linkByEmail) return { action: 'link', userId: holder }
  const message =
    'An account has this address. Sign in to it, and link the provider in its profile.'
  throw new OidcError('account_exists', message)
}
