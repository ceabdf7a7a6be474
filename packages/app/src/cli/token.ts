import type { Command } from 'commander'
import type { CommandContext } from './context.js'
import { collect, countUpTo, readSecrets } from './input.js'
import { JSON_OPTION, notice, print, printList } from './output.js'

interface CreateFlags {
  name?: string
  days?: number
  readOnly?: boolean
  connector?: string[]
}

export function addTokenCommands(program: Command, context: CommandContext): void {
  const token = program.command('token').description('manage personal access tokens')

  token
    .command('create <email>')
    .description('print a new token')
    .option('--name <name>', 'what it is for')
    .option('--days <n>', 'let it expire after so many days', countUpTo(3650))
    .option('--read-only', 'let it call only operations that change nothing')
    .option('--connector <id>', 'let it use only this instance; repeats', collect)
    .action(async (email: string, { name, days, readOnly, connector }: CreateFlags) => {
      const { accounts, connectors } = await context.services()
      const user = accounts.users.get(email)
      const instances = connector?.map((id) => connectors.get(id))
      const expiresAt = days ? new Date(Date.now() + days * 86_400_000) : undefined
      const limits = { readOnly, connectors: instances?.map(({ id }) => id) }
      const made = await accounts.tokens.create(user.id, { name, expiresAt, ...limits })
      const only = instances ? `, only for ${instances.map(({ label }) => label).join(', ')}` : ''
      await context.record(
        `Created the ${readOnly ? 'read-only ' : ''}token "${made.name}" (${made.hint}…) of ${user.email}${only}.`,
      )
      print(made.secret)
      for (const { id, label } of instances ?? []) {
        if (!connectors.find(id, user))
          notice(`"${label}" is not open to ${user.email}, so the token cannot use it until it is.`)
      }
    })

  token
    .command('list [email]')
    .description("list everyone's tokens, or one user's")
    .option(...JSON_OPTION)
    .action(async (email: string | undefined, flags) => {
      const { accounts, connectors } = await context.services()
      const { tokens, users } = accounts
      const rows = (await tokens.list(email)).map((each) => ({
        id: each.id,
        email: users.find(each.userId)?.email,
        name: each.name,
        hint: each.hint,
        read_only: each.readOnly,
        connectors: flags.json
          ? each.connectors
          : each.connectors?.map((id) => connectors.labelOf(id) ?? id),
        created_at: each.createdAt,
        expires_at: each.expiresAt,
        last_used_at: each.lastUsedAt,
      }))
      printList(
        rows,
        ['id', 'email', 'name', 'hint', 'expires_at', 'last_used_at', 'read_only', 'connectors'],
        flags,
      )
    })

  token
    .command('revoke <id>')
    .description('revoke a token; "-" reads the token itself from stdin')
    .action(async (id: string) => {
      const { tokens, users } = (await context.services()).accounts
      const [which = ''] = id === '-' ? await readSecrets(['the token']) : [id]
      const { name, hint, userId } = await tokens.revoke(which.trim())
      await context.record(`Revoked the token "${name}" (${hint}…) of ${users.emailOf(userId)}.`)
      notice(`Revoked ${hint}….`)
    })
}
