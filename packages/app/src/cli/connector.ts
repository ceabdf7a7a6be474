import type { Instance, OperationState } from '@keywick/connectors'
import { plural } from '@keywick/support'
import { Argument, type Command } from 'commander'
import type { Services } from '../services.js'
import { settingRows, warnAboutSettings } from './config.js'
import { addCallCommand } from './connector-call.js'
import { addCredentialCommands } from './connector-credential.js'
import { addDocumentCommand } from './connector-document.js'
import { addRefreshCommand, describeReview } from './connector-refresh.js'
import { addRuleCommands } from './connector-rules.js'
import type { CommandContext } from './context.js'
import { collect, countUpTo, matchingKeys, readAssignments } from './input.js'
import { JSON_OPTION, notice, print, printList } from './output.js'

function summary(
  { connectors, tags }: Services,
  { id, key, label, path, callsPerMinute }: Instance,
) {
  const audience = tags.audienceOf(path)
  return {
    id,
    key,
    label,
    status: connectors.status(id),
    problem: connectors.credentials.problem(id),
    calls_per_minute: callsPerMinute,
    tags: tags.ofItem(path).map((tag) => tag.name),
    open_to: typeof audience === 'string' ? audience : audience.map((tag) => tag.name),
  }
}

/** The keys that an argument names. `*` stands for any text. */
async function operationKeys({ connectors }: Services, id: string, pattern: string) {
  if (!pattern.includes('*')) return [pattern]
  await connectors.loadDocuments(id)
  const all = connectors.operations(id).map(({ operation }) => operation.key)
  const keys = matchingKeys(all, pattern)
  return keys.length > 0 ? keys : [pattern]
}

const subjectOf = (keys: string[], { label }: Instance) =>
  keys.length === 1 ? `${keys[0]} of "${label}" is` : `${keys.length} operations of "${label}" are`

const MARKS = {
  yes: [true, 'marked read-only'],
  no: [false, 'marked as not read-only'],
  default: [undefined, 'no longer marked by an admin'],
} as const

export function addConnectorCommands(program: Command, context: CommandContext): void {
  const connector = program
    .command('connector')
    .description('manage connector instances')
    .addHelpText('after', "\nA connector's key works as <id> while it has one instance.")

  connector
    .command('list')
    .description('list the instances')
    .option(...JSON_OPTION)
    .action(async (flags) => {
      const services = await context.services()
      const rows = services.connectors.list().map((instance) => summary(services, instance))
      const trouble = rows.some(({ problem }) => problem) ? (['problem'] as const) : []
      printList(rows, ['id', 'key', 'label', 'status', 'tags', 'open_to', ...trouble], flags)
    })

  connector
    .command('show <id>')
    .description("show an instance's settings and operations")
    .option(...JSON_OPTION)
    .action(async (id: string, flags: { json?: boolean }) => {
      const services = await context.services()
      const instance = services.connectors.get(id)
      await services.connectors.loadDocuments(id)
      const settings = settingRows(services.configs, instance.owner)
      const operations = services.connectors
        .operations(id)
        .map(({ operation, state, readOnly }) => {
          const { key, destructive, description } = operation
          return { operation: key, state, destructive, read_only: readOnly, description }
        })
      const heading = summary(services, instance)
      if (flags.json) return print(JSON.stringify({ ...heading, settings, operations }, null, 2))
      printList([heading], ['id', 'key', 'label', 'status', 'tags'], flags)
      print('')
      printList(settings, ['key', 'value', 'description'], flags)
      print('')
      printList(operations, ['operation', 'state', 'read_only', 'description'], flags)
    })

  connector
    .command('add <key> <label>')
    .description('add an instance and print its id')
    .option(
      '--tag <name>',
      'open it only to users with this tag, from its first moment; repeats',
      collect,
    )
    .action(async (key: string, label: string, flags: { tag?: string[] }) => {
      const services = await context.services()
      const instance = await services.connectors.create(key, label, { tags: flags.tag })
      const { open_to } = summary(services, instance)
      const who = Array.isArray(open_to) ? `users tagged ${open_to.join(' or ')}` : open_to
      print(instance.id)
      await context.changed(`Added "${instance.label}", open to ${who}.`)
    })

  connector
    .command('remove <id>')
    .description('delete an instance and its settings; its runs stay')
    .action(async (id: string) => {
      const { connectors } = await context.services()
      const { label } = connectors.get(id)
      await connectors.delete(id)
      await context.changed(`Removed "${label}".`)
    })

  connector
    .command('set <id> <name=value...>')
    .description('change settings; name=- reads the value from stdin, and name= clears it')
    .action(async (id: string, assignments: string[]) => {
      const { configs, connectors } = await context.services()
      const { label, owner } = connectors.get(id)
      const settings = await readAssignments(assignments)
      await connectors.update(id, { settings })
      await context.record(`Changed ${Object.keys(settings).join(', ')} of "${label}".`)
      const missing = connectors.missing(id)
      notice(
        `Saved. "${label}" ${missing.length > 0 ? `still needs ${missing.join(', ')}` : 'is set up'}.`,
      )
      if (missing.join() === 'operations')
        notice(`"connector refresh ${id}" reads them from its server.`)
      warnAboutSettings(configs, owner)
    })

  connector
    .command('tag <id> <tag>')
    .description('put a tag on an instance; a new name makes a filter tag')
    .action(async (id: string, name: string) => {
      const { connectors, tags } = await context.services()
      const { path, label } = connectors.get(id)
      const tag = await tags.ensureFilter(name)
      await tags.setItemTags(path, { add: [tag.id] })
      const effect = tag.isFilter
        ? 'which limits who can use it'
        : 'which only groups it and limits nobody'
      await context.changed(`"${label}" has the tag ${tag.name}, ${effect}.`)
    })

  connector
    .command('untag <id> <tag>')
    .description('take a tag off an instance')
    .action(async (id: string, name: string) => {
      const { connectors, tags } = await context.services()
      const { path, label } = connectors.get(id)
      await tags.setItemTags(path, { remove: [name] })
      const isOpen = tags.canAccess(undefined, path)
      await context.changed(
        `"${label}" no longer has the tag ${name}${isOpen ? ', and is open to every user' : ''}.`,
      )
    })

  async function move(id: string, pattern: string, state: OperationState): Promise<void> {
    const services = await context.services()
    const keys = await operationKeys(services, id, pattern)
    const reviews = state === 'off' ? [] : await services.connectors.reviews(id)
    await services.connectors.setOperationState(id, keys, state)
    for (const review of reviews) if (keys.includes(review.operation)) print(describeReview(review))
    const what = subjectOf(keys, services.connectors.get(id))
    await context.changed(`${what} ${state === 'ask' ? 'set to ask first' : state}.`)
  }

  for (const [name, state] of [
    ['enable', 'on'],
    ['disable', 'off'],
  ] as const) {
    connector
      .command(`${name} <id> [operation]`)
      .description(`switch an operation ${state} (* matches any text), or the whole instance`)
      .action(async (id: string, operation: string | undefined) => {
        if (operation !== undefined) return move(id, operation, state)
        const { connectors } = await context.services()
        await context.changed(
          `"${(await connectors.update(id, { disabled: state === 'off' })).label}" is ${state}.`,
        )
      })
  }

  connector
    .command('ask <id> <operation>')
    .description("make an operation's calls wait for an admin's approval in the console")
    .action((id: string, operation: string) => move(id, operation, 'ask'))

  connector
    .command('read-only <id> <operation>')
    .description(
      'overrule whether an operation (* matches any text) only reads, for wick_read and read-only tokens',
    )
    .addArgument(
      new Argument('[answer]', '"default" goes back to what the connector says')
        .choices(Object.keys(MARKS))
        .default('yes'),
    )
    .action(async (id: string, pattern: string, answer: keyof typeof MARKS) => {
      const services = await context.services()
      const keys = await operationKeys(services, id, pattern)
      const [readOnly, words] = MARKS[answer]
      await services.connectors.setReadOnly(id, keys, readOnly)
      await context.changed(`${subjectOf(keys, services.connectors.get(id))} ${words}.`)
    })

  connector
    .command('limit <id>')
    .description("limit an instance's calls, from all users together")
    .argument('<calls per minute>', 'a number, or "none"', (text) =>
      text.trim().toLowerCase() === 'none' ? 0 : countUpTo(1_000_000)(text),
    )
    .action(async (id: string, limit: number) => {
      const { connectors } = await context.services()
      const { label } = await connectors.update(id, { callsPerMinute: limit || null })
      await context.changed(
        `"${label}" ${limit ? `takes ${plural(limit, 'call')} a minute` : 'has no limit'}.`,
      )
    })

  addCallCommand(connector, context)
  addCredentialCommands(connector, context)
  addDocumentCommand(connector, context)
  addRefreshCommand(connector, context)
  addRuleCommands(connector, context)
}
