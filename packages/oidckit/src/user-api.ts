import { isRecord } from '@keywick/support'
import { type Claims, emailOf, textOf } from './claims.js'
import type { ResolvedProvider } from './config.js'
import { OidcError } from './errors.js'
import type { Fetch } from './http.js'

function githubApi({ origin, hostname }: URL): string {
  if (hostname === 'github.com' || hostname.endsWith('.ghe.com')) return `https://api.${hostname}`
  return `${origin}/api/v3`
}

/** Asks GitHub's or Discord's API who holds an access token. */
export async function claimsFromUserApi(
  { type, issuer }: ResolvedProvider,
  accessToken: string,
  fetch: Fetch,
): Promise<Claims> {
  const isGitHub = type === 'github'
  const headers = {
    authorization: `Bearer ${accessToken}`,
    accept: isGitHub ? 'application/vnd.github+json' : 'application/json',
    'user-agent': 'keywick-oidckit',
  }
  const get = async (url: string): Promise<unknown> => {
    const response = await fetch(url, { headers })
    return response.ok ? response.json().catch(() => undefined) : undefined
  }

  const userUrl = isGitHub ? `${githubApi(new URL(issuer))}/user` : `${issuer}/api/v10/users/@me`
  const user = await get(userUrl)
  if (!isRecord(user) || !(textOf(user.id) || Number.isSafeInteger(user.id))) {
    const message =
      'The provider did not say who you are. Ask your administrator to check its scopes.'
    throw new OidcError('invalid_response', message)
  }
  let address: Record<string, unknown> = isGitHub ? { email: user.email } : user
  let otherEmails: string[] = []
  if (isGitHub) {
    // The profile may hide the address, and never says whether it is verified.
    const listed = await get(`${userUrl}/emails?per_page=100`)
    const all = Array.isArray(listed) ? listed.filter(isRecord) : []
    const ranked = all.toSorted((a, b) => Number(b.primary === true) - Number(a.primary === true))
    const [first, ...others] = ranked.filter((entry) => entry.verified === true)
    address = first ?? ranked[0] ?? address
    otherEmails = others.flatMap((entry) => emailOf(entry.email) ?? [])
  }
  const email = emailOf(address.email)
  return {
    issuer,
    subject: String(user.id),
    email,
    emailVerified: email !== undefined && address.verified === true,
    ...(otherEmails.length > 0 && { otherEmails }),
    name: textOf(isGitHub ? user.name : user.global_name),
    preferredUsername: textOf(isGitHub ? user.login : user.username),
    groups: undefined,
    rawIdToken: undefined,
    raw: user,
  }
}
