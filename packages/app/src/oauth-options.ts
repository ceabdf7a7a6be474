import type { AccountService, OAuthServerOptions } from '@keywick/accounts'
import { APP, type ConfigService } from '@keywick/configs'
import type { ConsoleStore } from '@keywick/console/store'
import type { Logger } from '@keywick/processctl'
import type { Upstream } from '@keywick/upstream'
import { z } from 'zod'

export const oauthSettings = z.object({
  oauthClientDocuments: z
    .boolean()
    .default(true)
    .meta({ title: 'OAuth client documents' })
    .describe(
      'Lets MCP clients name themselves by an address on the internet. Turn it off on a server with no way out, and clients register instead.',
    ),
  oauthRefreshGraceSeconds: z
    .int()
    .min(0)
    .max(86_400)
    .default(3600)
    .meta({ title: 'OAuth refresh grace seconds' })
    .describe(
      'How long a replaced refresh token still works, for a client with several windows. A later use disconnects the app.',
    ),
  oauthRegistrationsPerHour: z
    .int()
    .min(1)
    .max(100_000)
    .default(30)
    .meta({ title: 'OAuth registrations per hour' })
    .describe(
      'How many MCP clients may register from one address. Raise it for an office that shares one.',
    ),
})

interface OAuthParts {
  configs: ConfigService
  accounts: AccountService
  consoleStore: ConsoleStore
  upstream: Upstream
  logger: Logger
  url(): string
  reporter(what: string): (error: unknown) => void
}

/** The app's settings and logs, as the OAuth server takes them. */
export const oauthOptions = (services: OAuthParts): OAuthServerOptions => ({
  url: () => services.url(),
  upstream: services.upstream,
  policy() {
    const settings = services.configs.read(APP, oauthSettings)
    return {
      clientDocuments: settings.oauthClientDocuments,
      refreshGraceSeconds: settings.oauthRefreshGraceSeconds,
      registrationsPerHour: settings.oauthRegistrationsPerHour,
    }
  },
  async onReuse({ userId, clientName, ip }) {
    const user = services.accounts.users.find(userId)?.email ?? userId
    const action = `Disconnected the app "${clientName}" of ${user}: a replaced refresh token was used again.`
    services.logger.warn({ ip }, action)
    await services.consoleStore.adminLog
      .record({ actor: 'server', ip, action })
      .catch(services.reporter('Activity cannot be written.'))
  },
  async onRevoke({ userId, clientName, ip }) {
    const actor = services.accounts.users.emailOf(userId) ?? userId
    await services.consoleStore.adminLog
      .record({ actor, ip, action: `The app "${clientName}" disconnected itself.` })
      .catch(services.reporter('Activity cannot be written.'))
  },
})
