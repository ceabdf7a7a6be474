import { generatePassword } from '@keywick/accounts'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import type { CommandContext } from './context.js'
import { collect, readSecrets } from './input.js'
import { JSON_OPTION, notice, print, printList } from './output.js'

async function readNewPassword(): Promise<string> {
  const labels = process.stdin.isTTY ? ['the new password', 'the same again'] : ['the new password']
  const [password = '', again = password] = await readSecrets(labels)
  if (password === again) return password
  throw new AppError('invalid_argument', 'The two passwords differ. Nothing was changed.')
}

export function addUserCommands(program: Command, context: CommandContext): void {
  const user = program.command('user').description('manage accounts')

  user
    .command('add <email>')
    .description('add an approved user')
    .option('--admin', 'make the user an admin')
    .option('--name <name>', 'the name to show')
    .option('--tag <name>', 'give the user a tag; repeats', collect)
    .action(async (email: string, flags: { admin?: boolean; name?: string; tag?: string[] }) => {
      const { accounts, tags } = await context.services()
      const role = flags.admin ? 'admin' : 'member'
      const { id } = await accounts.users.create({ email, role, name: flags.name })
      try {
        for (const name of flags.tag ?? []) await tags.ensureFilter(name)
        if (flags.tag) await tags.setUserTags(id, flags.tag)
      } catch (error) {
        await accounts.users.delete(id).catch(() => {})
        throw error
      }
      await context.record(
        `Added ${accounts.users.get(id).email} as ${role}${flags.tag ? `, with the tags: ${flags.tag.join(', ')}` : ''}.`,
      )
      print(id)
      notice(
        `Added ${accounts.users.get(id).email}. "user passwd" sets a password, and "token create" makes a token.`,
      )
    })

  user
    .command('list')
    .description('list the users')
    .option(...JSON_OPTION)
    .action(async (flags) => {
      const { accounts, tags } = await context.services()
      const rows = accounts.users.list().map((each) => ({
        id: each.id,
        email: each.email,
        name: each.name,
        role: each.role,
        status: each.status,
        tags: tags.ofUser(each).map((tag) => tag.name),
      }))
      printList(rows, ['email', 'role', 'status', 'tags'], flags)
    })

  user
    .command('passwd <email>')
    .description('set a password, from a prompt or stdin')
    .option('--generate', 'print a random one, to be changed at the first sign-in')
    .option('--revoke-tokens', "also revoke the user's tokens and connected apps")
    .action(async (email: string, { generate = false, revokeTokens = false }) => {
      const { accounts } = await context.services()
      const { users, tokens, connectedApps } = accounts
      const { id } = users.get(email)
      const password = generate ? generatePassword() : await readNewPassword()
      await users.setPassword(id, password, { mustChange: generate })
      if (generate) print(password)
      await context.changed(`Set the password of ${email}.`)
      if (revokeTokens) {
        await accounts.revokeTokens(id)
        await context.changed(`Revoked every token and connected app of ${email}.`)
      } else if ((await tokens.list(id)).length + (await connectedApps.list(id)).length > 0)
        notice('Their tokens and connected apps still work. --revoke-tokens revokes them.')
    })

  for (const [name, status, description] of [
    ['disable', 'disabled', "end a user's sessions and stop their tokens"],
    ['enable', 'active', 'approve a user, or enable a disabled one'],
  ] as const) {
    user
      .command(`${name} <email>`)
      .description(description)
      .action(async (email: string) => {
        await (await context.services()).accounts.users.update(email, { status })
        await context.changed(`${email} is ${status}.`)
      })
  }

  user
    .command('tag <email> <tag>')
    .description('give a user a tag; a new name makes a filter tag')
    .action(async (email: string, name: string) => {
      const { accounts, tags } = await context.services()
      await tags.setUserTags(accounts.users.get(email).id, {
        add: [(await tags.ensureFilter(name)).id],
      })
      await context.changed(`${email} has the tag ${name}.`)
    })

  user
    .command('untag <email> <tag>')
    .description('take a tag from a user')
    .action(async (email: string, name: string) => {
      const { accounts, tags } = await context.services()
      await tags.setUserTags(accounts.users.get(email).id, { remove: [name] })
      await context.changed(`${email} no longer has the tag ${name}.`)
    })
}
