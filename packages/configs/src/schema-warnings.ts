import { nearest } from '@keywick/support'
import type { z } from 'zod'
import { type FieldSchema, snakeCase } from './fields.js'
import { childrenOf, choicesOf, holdsSecret, metaOf, typeOf, unwrap } from './zod-tree.js'

/** What other libraries call `secret`. */
const SYNONYMS = [
  'secret',
  'isSecret',
  'sensitive',
  'confidential',
  'private',
  'password',
  'encrypted',
  'encrypt',
  'masked',
  'redact',
  'redacted',
  'writeOnly',
]
const CREDENTIAL_NAME =
  /(^|_)(pass(word|wd|phrase)|secret|token|credentials?|(api|access|private|secret|signing|license|auth)_?key)$/
const MAX_DEPTH = 8
const FIX = 'so it is kept in the clear and is not redacted. Mark it with .meta({ secret: true })'

function warningAbout(path: string[], schema: z.core.$ZodType, byName: boolean) {
  const chain = unwrap(schema)
  const core = chain.at(-1) ?? schema
  const meta: Record<string, unknown> = Object.assign({}, ...chain.map(metaOf))
  if ('secret' in meta || holdsSecret(schema)) return undefined
  const field = `The field "${path.join('.')}"`
  const slip = Object.keys(meta).find((key) => meta[key] && nearest(key, SYNONYMS))
  if (slip) return `${field} has "${slip}" in its meta, which Keywick does not read, ${FIX}.`
  const isText = typeOf(core).type === 'string' && !choicesOf(core)
  if (!byName || !isText || !CREDENTIAL_NAME.test(snakeCase(path.at(-1) ?? ''))) return undefined
  return `${field} is named like a credential but is not marked, ${FIX}, or with secret: false.`
}

/**
 * The fields of a schema, at any depth, that their author probably meant to be secret. With
 * `byName: false` a name alone is no reason, as suits inputs such as `pageToken`.
 */
export function schemaWarnings(schema: FieldSchema, { byName = true } = {}): string[] {
  const warnings = new Set<string>()
  const seen = new Set<z.core.$ZodType>()
  function visit(node: z.core.$ZodType, path: string[]): void {
    const { secret } = metaOf(node)
    if (secret || seen.has(node) || path.length > MAX_DEPTH || seen.size > 10_000) return
    seen.add(node)
    const { shape } = node as Partial<FieldSchema>
    if (!shape) for (const child of childrenOf(node)) visit(child, path)
    for (const [name, field] of Object.entries(shape ?? {})) {
      const warning = warningAbout([...path, name], field, byName)
      if (warning) warnings.add(warning)
      visit(field, [...path, name])
    }
  }
  visit(schema, [])
  return [...warnings]
}
