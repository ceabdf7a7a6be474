import type { NewIdentity, User } from '@keywick/accounts'
import { OidcError, resolveAccount, type SignIn } from '@keywick/oidckit'
import { printable } from '@keywick/support'
import type { ConsoleOptions } from '../options.js'
import { foldGroup, groupRules, linkIdentity, tagIdsOf } from './group-tags.js'
import type { Provider } from './providers.js'
import { wordsOf } from './settings.js'

/** Finds, links or creates the user of a completed sign-in. The user may not be active. */
export async function admit(
  app: ConsoleOptions,
  { key, settings }: Provider,
  signIn: SignIn,
): Promise<User> {
  const { users, identities } = app.accounts
  const { claims } = signIn
  // Accounts fold every letter, so the Kelvin sign would pass for someone else's "k".
  const addresses = [claims.email, ...(claims.otherEmails ?? [])]
  if (addresses.some((email) => email !== email?.toLowerCase())) {
    throw new OidcError(
      'invalid_response',
      'Your e-mail address has an unusual capital letter. Write it in lower case at the provider.',
    )
  }
  const decision = await resolveAccount(signIn, {
    findByIdentity: async (issuer, subject) => (await identities.find(issuer, subject))?.userId,
    findByEmail: async (email) => users.find(email)?.id,
    linkByEmail: settings.linkByEmail,
    allowedDomains: wordsOf(settings.allowedDomains),
  })

  const rules = groupRules(settings.groupTags)
  // No list counts as no groups: many providers leave an empty one out.
  const groups = new Set(claims.groups?.map(foldGroup))
  const identity: NewIdentity = {
    issuer: claims.issuer,
    subject: claims.subject,
    provider: key,
    label: claims.email ?? claims.preferredUsername ?? claims.subject,
    tagIds: tagIdsOf(
      app,
      rules.filter(({ group }) => groups.has(group)),
    ),
  }
  const user =
    decision.action === 'create'
      ? await users.create({
          email: decision.email,
          name: printable(claims.name ?? '').slice(0, 100),
          status: settings.autoApprove ? 'active' : 'pending',
          identity,
        })
      : users.get(decision.userId)
  await linkIdentity(app, user, identity, rules)
  return user
}
