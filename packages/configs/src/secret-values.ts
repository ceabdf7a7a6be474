import { isRecord } from '@keywick/support'
import { credentialsInUrl, isWeak } from './credential-parts.js'
import type { Field } from './fields.js'
import { holdsSecret, secretBranches } from './zod-tree.js'

/** Shorter values inside a structure that is secret as a whole are too likely to be ordinary. */
const MIN_LEAF_LENGTH = 6
const KEY_HEADER = /^ *([\w-]{0,64}(?:authorization|cookie|key|token|secret|password)) *:/im

function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn)
  return value === undefined || value === null ? [] : [String(value)]
}

const longTextsIn = (value: unknown) =>
  textsIn(value).filter((text) => text.length >= MIN_LEAF_LENGTH)

function structureOf(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text)
    return isRecord(value) || Array.isArray(value) ? value : undefined
  } catch {
    return undefined
  }
}

/** `name=value` whose value is redacted anyway. Its name must stay, so that a link can be followed. */
const isNamedValue = (stored: string, output: unknown) =>
  isRecord(output) &&
  Object.entries(output).some(
    ([name, value]) => longTextsIn(value).length > 0 && stored.trim() === `${name}=${value}`,
  )

/** The secret texts of a setting, from what is stored and from what its schema made of that. */
export function secretsIn({ schema }: Field, stored: string, output?: unknown): string[] {
  if (isNamedValue(stored, output)) return longTextsIn(output)
  const structure = structureOf(stored)
  const branches = structure && holdsSecret(schema) ? secretBranches(schema, structure) : undefined
  if (!branches || branches.includes(structure))
    return [stored, ...longTextsIn(output)].filter(Boolean)
  return branches.flatMap((branch) =>
    typeof branch === 'object' ? longTextsIn(branch) : textsIn(branch),
  )
}

/** What often comes along when a secret is copied from a page, a chat or a file. */
function pastingSlip({ widget }: Field, stored: string): string | undefined {
  const [invisible] = /[\p{Cf}\u00a0\u202f]/u.exec(stored) ?? []
  const code = invisible?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')
  if (code) return `holds an invisible character, such as a zero-width space (U+${code})`
  if (widget === 'textarea' || widget === 'json') return undefined
  if (/^\s/.test(stored)) return 'starts with a space'
  if (/\s/.test(stored.slice(-1))) return 'ends with a space'
  return /^["'`‘“„].*["'`’”“]$/s.test(stored) ? 'is in quotes' : undefined
}

/** Slips in the lines of headers and query parameters that go with every request. */
function slipInLines({ key, secret }: Field, stored: string): string | undefined {
  if (key === 'secret_query' && /=.*&[\w.-]+=/.test(stored))
    return `${key} has a line with "&", which is sent as part of one value. Give each parameter a line of its own.`
  const name = key === 'headers' && !secret && KEY_HEADER.exec(stored)?.[1]
  if (!name) return undefined
  return `${key} is stored in the clear, and is not redacted. Move ${name} to secret_headers, where there is such a setting.`
}

/** What an admin should know about a stored value. It never quotes a secret. */
export function warningAbout(field: Field, stored: string): string | undefined {
  const inLines = slipInLines(field, stored)
  if (inLines) return inLines
  const [inUrl] = field.secret || field.widget !== 'url' ? [] : credentialsInUrl(stored)
  if (inUrl) {
    const { origin, pathname } = new URL(stored)
    return `${field.key} holds a credential (${origin}${pathname}?${inUrl.name}=[redacted]), so it is kept encrypted and is not shown again. Put that parameter into secret_query instead, where there is such a setting.`
  }
  const slip = field.secret && pastingSlip(field, stored)
  if (slip)
    return `${field.key} ${slip}, and is used as it is. If that came from pasting, enter it again.`
  if (!field.secret || !secretsIn(field, stored).some(isWeak)) return undefined
  return `${field.key} is a weak secret: short, or a plain word or number. Results lose it only where it stands as a whole word, also where that is chance. Use a longer one.`
}
