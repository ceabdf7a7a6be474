import type { Env } from '../options.js'
import type { Services } from '../services.js'
import { isChosen } from './describe.js'
import type { AccessEntry, SettingsEntry } from './schema.js'
import type { Path, SetupFile } from './setup-file.js'
import { hasReference, withVariables } from './variables.js'

/** One application of a file. */
export interface Application {
  services: Services
  file: SetupFile
  /** Where the file is, for the documents that it names. */
  folder: string
  env: Env
  /** Whether what the file leaves out is deleted. */
  prune: boolean
  /** What a person should know besides the difference. */
  notes: string[]
}

const folded = (key: string) => key.replace(/[\s_-]/g, '').toLowerCase()

export async function applySettings(
  { services: { configs }, file, env, prune }: Application,
  path: Path,
  owner: string,
  entry: SettingsEntry = {},
): Promise<void> {
  const settings = configs.list(owner)
  const values = new Map<string, string>()
  const literals = new Map<string, string>()
  for (const [name, written] of Object.entries(entry)) {
    await file.at([...path, name], () => {
      const setting = settings.find(({ key }) => folded(key) === folded(name))
      const key = setting?.key ?? name
      const text = String(written ?? '')
      if (values.has(key)) throw new Error(`"${key}" is given twice.`)
      if (text && !hasReference(text)) literals.set(key, name)
      values.set(key, setting ? withVariables(text, env) : '')
      configs.check(owner, { [key]: values.get(key) })
    })
  }
  for (const { key } of prune ? settings.filter(isChosen) : [])
    if (!values.has(key)) values.set(key, '')
  if (values.size > 0) await file.at(path, () => configs.set(owner, Object.fromEntries(values)))
  // Only now, because an address is a secret if it turns out to hold a credential.
  for (const { key, secret } of configs.list(owner)) {
    const name = literals.get(key)
    if (!secret || name === undefined) continue
    const problem = `"${key}" is a secret. Name a variable that holds it, as in \${${key.toUpperCase()}}.`
    throw file.fault([...path, name], problem)
  }
}

/** What the file does not mention stays, also with `prune`: leaving a line out opens nothing. */
export async function applyAccess(
  { services: { tags }, file, notes }: Application,
  path: Path,
  item: string,
  { tags: names, admins_only: adminsOnly }: AccessEntry,
): Promise<void> {
  if (names === undefined && adminsOnly === undefined) return
  for (const [index, name] of (names ?? []).entries()) {
    if (tags.find(name)) continue
    const problem = `There is no tag "${name}". Add it under "tags" at the top of the file.`
    throw file.fault([...path, 'tags', index], problem)
  }
  const change = names ?? {}
  const wasOpen = tags.audienceOf(item) === 'everyone'
  // An item that is closed opens only to those who are named.
  const staysClosed =
    tags.audienceOf(item) === 'admins' &&
    !tags.ofItem(item).some(({ isSystem }) => isSystem) &&
    !names?.some((name) => tags.find(name)?.isFilter)
  await file.at([...path, 'tags'], () =>
    tags.setItemTags(item, change, { adminsOnly: adminsOnly ?? staysClosed }),
  )
  if (!wasOpen && tags.audienceOf(item) === 'everyone')
    notes.push(file.remark(path, 'This opens to every user what was limited.'))
}
