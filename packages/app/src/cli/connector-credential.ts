import type { CheckResult } from '@keywick/connectors'
import { printable } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import type { CommandContext } from './context.js'
import { readSecrets } from './input.js'
import { JSON_OPTION, print, printList, toJson } from './output.js'

const VERDICTS: Record<CheckResult['verdict'], string> = {
  works: 'works',
  reachable: 'is reachable',
  untested: 'was not tested',
  refused: 'is reachable, but its credential is refused',
  not_connected: 'has no account to test with',
  failed: 'does not work',
}

export function addCredentialCommands(connector: Command, context: CommandContext): void {
  connector
    .command('check <id>')
    .description('say whether the upstream is reachable and takes the credential; exit 1 if not')
    .option('--user <email>', "try this user's own credential")
    .option(...JSON_OPTION)
    .action(async (id: string, flags: { user?: string; json?: boolean }) => {
      const { connectors, accounts } = await context.services()
      const { label } = connectors.get(id)
      const user = flags.user === undefined ? undefined : accounts.users.get(flags.user)
      const result = await connectors.check(id, { user })
      if (!result.ok) context.exitCode = 1
      if (flags.json) return print(toJson(result, 2))
      print(printable(`"${label}" ${VERDICTS[result.verdict]}. ${result.message}`))
    })

  connector
    .command('credential <id> [email]')
    .description(
      "store a user's own key, read from stdin; without an address, list who is connected",
    )
    .option('--remove', 'disconnect that user instead')
    .option(...JSON_OPTION)
    .action(
      async (
        id: string,
        email: string | undefined,
        flags: { remove?: boolean; json?: boolean },
      ) => {
        const { connectors, accounts } = await context.services()
        const { credentials } = connectors
        const { label } = connectors.get(id)
        if (email === undefined) {
          if (flags.remove)
            throw new AppError(
              'invalid_argument',
              'Name the user to disconnect, by e-mail address.',
            )
          const rows = credentials
            .list(id)
            .map(({ userId, kind, account, state, connectedAt }) => ({
              user: userId ? (accounts.users.emailOf(userId) ?? userId) : 'everyone',
              kind,
              account,
              state,
              connected_at: connectedAt,
            }))
          return printList(rows, ['user', 'kind', 'account', 'state', 'connected_at'], flags)
        }
        const user = accounts.users.get(email)
        if (flags.remove) {
          if (await credentials.disconnect(id, user.id))
            return context.changed(`Disconnected ${user.email} from "${label}".`)
          throw new AppError('invalid_argument', `${user.email} is not connected to "${label}".`)
        }
        const [key = ''] = await readSecrets([`the key of ${user.email}`])
        await credentials.setKey(id, user.id, key)
        await context.changed(`Stored the key of ${user.email} for "${label}".`)
      },
    )
}
