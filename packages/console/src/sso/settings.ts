import type { ProviderConfig, ProviderType } from '@keywick/oidckit'
import { z } from 'zod'
import { groupRules } from './group-tags.js'

export const TYPE_LABELS: Record<ProviderType, string> = {
  oidc: 'OpenID Connect (Okta, Keycloak, …)',
  google: 'Google',
  entra: 'Microsoft Entra',
  github: 'GitHub',
  apple: 'Apple',
  discord: 'Discord',
}

export const wordsOf = (text = ''): string[] => text.split(/[\s,;]+/).filter(Boolean)

const line = (title: string) => z.string().max(2000).meta({ title })
const flag = (title: string, help: string, initial = false) =>
  z.boolean().default(initial).meta({ title }).describe(help)
const issuer = z.url({ protocol: /^https?$/ }).max(2000)
const clientSecret = z.string().meta({ secret: true })

const client = {
  name: z.string().max(40).describe('The button says “Continue with” and this.'),
  enabled: flag('Enabled', 'The button appears once the required settings are saved.', true),
  clientId: line('Client ID'),
}
const apple = {
  teamId: line('Team ID'),
  keyId: line('Key ID'),
  privateKey: z
    .string()
    .meta({ secret: true, widget: 'textarea' })
    .describe('The content of the .p8 file.'),
}
const entra = {
  tenant: line('Tenant').describe('Its ID or domain, or “organizations” for several tenants.'),
  allowedTenants: line('Allowed tenants')
    .optional()
    .describe('Their IDs. Needed with “organizations” or “common”.'),
}
const admission = {
  allowedDomains: line('Allowed e-mail domains')
    .refine(
      (text) =>
        wordsOf(text).length > 0 &&
        wordsOf(text).every((word) => /^@?[\p{L}\p{M}\p{N}][\p{L}\p{M}\p{N}.-]*$/u.test(word)),
      'Write domains like example.com, with commas between them',
    )
    .optional()
    .describe('Such as example.com, example.org. Empty allows every domain.'),
  autoApprove: flag('Approve new users automatically', 'Otherwise they wait for an admin.'),
  linkByEmail: flag(
    'Link to existing accounts by e-mail',
    'Whoever has a verified address at this provider gets the account with that address, an admin’s too.',
  ),
}
const directory = {
  trustEmail: flag(
    'Trust its e-mail addresses',
    'For your own directory, if it does not mark them as verified.',
  ),
  trustUnverifiedEmail: flag(
    'Trust addresses that it marks as unverified',
    'Only if users cannot change their own address there. Otherwise anyone there can claim a colleague’s.',
  ),
  emailClaim: line('E-mail claim')
    .optional()
    .describe(
      'Where to find the address of a user who has no “email”, such as preferred_username. It needs “Trust its e-mail addresses”.',
    ),
  clientAuth: z
    .enum(['automatic', 'basic', 'post'])
    .default('automatic')
    .meta({ title: 'Client authentication' })
    .describe(
      'How the secret is sent. Choose basic if the provider refuses a secret that is right.',
    ),
  scopes: line('Scopes').optional().describe('The default is: openid email profile.'),
  groupsClaim: line('Groups claim')
    .default('groups')
    .describe('A name, or a path such as realm_access.roles.'),
  groupTags: z
    .string()
    .max(20_000)
    .superRefine((text, context) => {
      const bad = groupRules(text).find(({ group, tag }) => !group || !/^\P{Cc}{1,64}$/u.test(tag))
      if (bad) context.addIssue(`Write line ${bad.line} as: group = tag (of up to 64 characters)`)
    })
    .optional()
    .meta({ title: 'Groups to tags', widget: 'textarea' })
    .describe('One “group = tag” on each line. Every sign-in gives these tags or takes them away.'),
}

const schemaOf = (shape: z.ZodRawShape) =>
  z
    .object({ ...client, ...shape })
    .refine((values: Record<string, unknown>) => !values.autoApprove || values.allowedDomains, {
      path: ['autoApprove'],
      error: 'List the allowed domains first, or anyone with an account there would get in',
    })

export const SCHEMAS: Record<ProviderType, z.ZodObject> = {
  oidc: schemaOf({
    clientSecret: clientSecret.optional(),
    issuer: issuer.describe('Such as https://id.example.com/realms/staff.'),
    ...admission,
    ...directory,
  }),
  google: schemaOf({
    clientSecret,
    ...admission,
    trustEmail: flag(
      'Trust addresses that Google does not host',
      'Otherwise only Gmail and Workspace addresses count as verified.',
    ),
  }),
  entra: schemaOf({ clientSecret, ...entra, ...admission, ...directory }),
  github: schemaOf({
    clientSecret,
    issuer: issuer
      .optional()
      .meta({ title: 'Enterprise Server' })
      .describe('Its address. Empty means github.com.'),
    ...admission,
  }),
  apple: schemaOf({ ...apple, ...admission }),
  discord: schemaOf({ clientSecret, ...admission }),
}

/** Each type has only some of these, and a new provider lacks even the required ones. */
export type Settings = Partial<
  z.output<
    z.ZodObject<typeof client & typeof apple & typeof entra & typeof admission & typeof directory>
  > & {
    issuer: string
    clientSecret: string
  }
>

export function toConfig(type: ProviderType, settings: Settings): ProviderConfig {
  const { clientId = '', teamId = '', keyId = '', privateKey } = settings
  return {
    type,
    clientId,
    clientSecret: settings.clientSecret,
    appleKey: privateKey ? { teamId, keyId, privateKey } : undefined,
    issuer: settings.issuer,
    scopes: wordsOf(settings.scopes),
    tenant: settings.tenant,
    allowedTenants: settings.allowedTenants ? wordsOf(settings.allowedTenants) : undefined,
    trustEmail: settings.trustEmail,
    trustUnverifiedEmail: settings.trustUnverifiedEmail,
    emailClaim: settings.emailClaim,
    clientAuth: settings.clientAuth === 'automatic' ? undefined : settings.clientAuth,
    // Naming the claim costs a userinfo request, so only when groups are used.
    groupsClaim: settings.groupTags ? settings.groupsClaim : undefined,
  }
}
