import {
  type GivenValues,
  type Params,
  type ProviderRegistry,
  resolveOptions,
} from '@keywick/provider'
import { invalidArgument } from './errors.js'
import {
  type EntryName,
  idProblem,
  labelOf,
  MAX_PROVIDERS,
  type Profile,
  type ProfileEntry,
} from './profile.js'

/** A provider to enrol. */
export interface Addition {
  type: string
  /** Defaults to `<type>-<n>`. */
  id?: string
  /** Enrolment options. Those that this type does not have are ignored. */
  options?: Params
  given?: GivenValues
}

export type NamedAddition = Addition & EntryName

/** The first free `<type>-<n>`, counting from `first`. */
export function freeId(type: string, taken: readonly (string | undefined)[], first = 1): string {
  let number = first
  while (taken.includes(`${type}-${number}`)) number++
  return `${type}-${number}`
}

/** Gives each addition an id, and checks everything that can be checked before anyone is asked. */
export async function nameAdditions(
  additions: readonly Addition[],
  kept: readonly EntryName[],
  providers: ProviderRegistry,
): Promise<NamedAddition[]> {
  const named: NamedAddition[] = []
  for (const addition of additions) {
    const { type } = addition
    resolveOptions(await providers.get(type), addition.options)
    const taken = [...kept, ...named].map((entry) => entry.id)
    const position = named.filter((entry) => entry.type === type).length + 1
    const id =
      addition.id || freeId(type, [...taken, ...additions.map((other) => other.id)], position)
    const problem = idProblem(id)
    if (problem) throw invalidArgument(`The id of a ${type} provider ${problem}.`)
    if (taken.includes(id))
      throw invalidArgument(`The id "${id}" is already in use. Choose another.`)
    named.push({ ...addition, id })
  }
  return named
}

export function checkThreshold(threshold: number, count: number): void {
  if (!Number.isInteger(threshold) || threshold < 2)
    throw invalidArgument('The threshold must be at least 2.')
  if (count > MAX_PROVIDERS)
    throw invalidArgument(`A profile has at most ${MAX_PROVIDERS} providers.`)
  if (count >= threshold) return
  throw invalidArgument(
    `A threshold of ${threshold} needs at least ${threshold} providers, and there would be ${count}. Add more, such as --add passphrase --add recovery.`,
  )
}

/** The entries that stay. Each name is `type:id`, an id, or a type that only one has. */
export function keptEntries(
  profile: Profile,
  keep: readonly string[],
  remove: readonly string[],
): ProfileEntry[] {
  const { providers } = profile
  const find = (name: string) => {
    const entry =
      providers.find((it) => labelOf(it) === name) ?? providers.find((it) => it.id === name)
    if (entry) return entry
    const [only, ...others] = providers.filter(({ type }) => type === name.trim().toLowerCase())
    if (only && others.length === 0) return only
    if (only) {
      const labels = [only, ...others].map(labelOf).join(', ')
      throw invalidArgument(
        `This profile has several of the type ${only.type}. Name one: ${labels}.`,
      )
    }
    throw invalidArgument(
      `"${name}" is not in this profile. It has: ${providers.map(labelOf).join(', ')}.`,
    )
  }
  const [kept, removed] = [keep.length > 0 ? keep.map(find) : providers, remove.map(find)]
  return providers.filter((entry) => kept.includes(entry) && !removed.includes(entry))
}
