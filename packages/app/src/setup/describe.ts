import { APP, type Setting } from '@keywick/configs'
import type { Instance } from '@keywick/connectors'
import type { Services } from '../services.js'
import type { AccessEntry, InstanceEntry, SettingsEntry, Setup } from './schema.js'
import { escaped } from './variables.js'

/** Says what stands for a secret. `name` is that of its owner, for people. */
export type SecretText = (secret: { owner: string; name: string; key: string }) => string

/** What an admin has set. The rest is kept by code, or made anew for each install. */
export const isChosen = ({ isSet, hidden, canRegenerate }: Setting): boolean =>
  isSet && !hidden && !canRegenerate

/** Whether someone has started to set an instance up. */
export const isBegun = ({ configs }: Services, { owner, document }: Instance): boolean =>
  Boolean(document) || configs.list(owner).some(isChosen)

export const oldestFirst = ({ connectors }: Services): Instance[] =>
  connectors
    .list()
    .filter(({ connector }) => connector)
    .sort((a, b) => a.key.localeCompare(b.key, 'en') || +a.createdAt - +b.createdAt)

const unlessEmpty = <Value extends object>(value: Value) =>
  Object.keys(value).length > 0 ? value : undefined

/** Only where the text comes back the same, so that the file needs no quotes. */
const typed = (text: string) =>
  /^(true|false|0|-?[1-9]\d{0,14})$/.test(text) ? (JSON.parse(text) as number | boolean) : text

/** The set-up as it is now. Each instance has its `id`. */
export async function describeSetup(services: Services, secretText: SecretText): Promise<Setup> {
  const { configs, tags, connectors, jobs, tools } = services

  function settingsOf(owner: string, name: string): SettingsEntry | undefined {
    const entries = configs
      .list(owner)
      .filter(isChosen)
      .map(({ key, secret, value }) => [
        key,
        secret ? secretText({ owner, name, key }) : typed(escaped(value)),
      ])
    return unlessEmpty(Object.fromEntries(entries))
  }

  function accessOf(path: string): AccessEntry {
    const held = tags.ofItem(path)
    const given = held.filter(({ isSystem }) => !isSystem)
    // A System tag is the code's, and closes the item by itself.
    const isClosedByCode = given.length < held.length && !given.some(({ isFilter }) => isFilter)
    return {
      tags: given.map(({ name }) => name),
      admins_only: isClosedByCode ? undefined : tags.audienceOf(path) === 'admins',
    }
  }

  async function entryOf(instance: Instance): Promise<InstanceEntry> {
    const { id, key, label, owner, document } = instance
    await connectors.loadDocuments(id)
    const operations = connectors.operations(id)
    const compiled = await connectors.compiledDocument(id)
    const marked = operations.filter((each) => each.readOnly !== Boolean(each.operation.readOnly))
    return {
      connector: key,
      label,
      id,
      disabled: instance.disabled,
      ...accessOf(instance.path),
      calls_per_minute: instance.callsPerMinute,
      settings: settingsOf(owner, label),
      operations: unlessEmpty(
        Object.fromEntries(operations.map(({ operation, state }) => [operation.key, state])),
      ),
      read_only: unlessEmpty(
        Object.fromEntries(marked.map(({ operation, readOnly }) => [operation.key, readOnly])),
      ),
      removed_fields: instance.removedFields && [...instance.removedFields],
      rules: instance.rules,
      document: document && compiled ? { from: document.source, compiled } : undefined,
    }
  }

  const settings = settingsOf(APP, 'app') ?? {}
  const instances: InstanceEntry[] = []
  for (const instance of oldestFirst(services)) instances.push(await entryOf(instance))
  return {
    settings,
    tags: Object.fromEntries(
      tags
        .list()
        .filter(({ isSystem }) => !isSystem)
        .map(({ name, description, isFilter, isGroup, sortOrder }) => [
          name,
          { description, filter: isFilter, group: isGroup, sort_order: sortOrder },
        ]),
    ),
    connectors: instances,
    jobs: Object.fromEntries(
      jobs.list().map(({ key, enabled, cron, timeZone, owner, path }) => [
        key,
        {
          enabled,
          cron,
          time_zone: timeZone,
          ...accessOf(path),
          settings: settingsOf(owner, key),
        },
      ]),
    ),
    tools: Object.fromEntries(
      tools
        .list()
        .map(({ key, disabled, visibility, owner, path }) => [
          key,
          { disabled, visibility, ...accessOf(path), settings: settingsOf(owner, key) },
        ]),
    ),
  }
}
