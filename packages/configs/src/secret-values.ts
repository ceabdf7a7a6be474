import { isRecord } from '@keywick/support'
import { credentialsInUrl, isWeak } from './credential-parts.js'
import type { Field } from './fields.js'
import { holdsSecret, secretBranches } from './zod-tree.js'

/** Shorter values inside a structure that is secret as a whole are too likely to be ordinary. */
const MIN_LEAF_LENGTH = 6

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

/** The secret texts of a setting, from what is stored and from what its schema made of that. */
export function secretsIn({ schema }: Field, stored: string, output?: unknown): string[] {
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

/** What an admin should know about a stored value. It never quotes a secret. */
export function warningAbout(field: Field, stored: string): string | undefined {
  const [inUrl] = field.secret ? [] : credentialsInUrl(stored)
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
