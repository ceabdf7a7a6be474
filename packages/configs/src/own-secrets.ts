import type { ConfigService } from './config-service.js'
import { credentialsInUrl, partsOf } from './credential-parts.js'
import { type FieldSchema, readFields } from './fields.js'
import { echoPatterns } from './secret-patterns.js'
import { secretsIn } from './secret-values.js'

const patternsFor = (secrets: string[]) =>
  echoPatterns([
    ...new Set(secrets.flatMap((secret) => [secret, secret.trim(), ...partsOf(secret)])),
  ])

/** Patterns for one credential and for the parts of it that an upstream might echo alone. */
export const credentialPatterns = (credential: string): RegExp[] => patternsFor([credential])

/** A reading is the same object until a setting changes. */
const patternsByReading = new WeakMap<object, RegExp[]>()

/** Patterns for the secrets that `configs.read(owner, schema)` gives, compiled once for each change. */
export function ownSecretPatterns(
  configs: ConfigService,
  owner: string,
  schema: FieldSchema,
): RegExp[] {
  const values = configs.read(owner, schema)
  let patterns = patternsByReading.get(values)
  if (patterns) return patterns
  // Whoever reads another owner's settings may bring a schema that does not mark the secrets.
  const declared = new Map(configs.list(owner).map((setting) => [setting.key, setting]))
  const secrets = readFields(schema).flatMap((field) => {
    const owners = declared.get(field.key)
    if (!field.secret && !owners?.secret) return []
    const stored = configs.get(owner, field.key)
    const inUrl = field.secret ? [] : credentialsInUrl(stored).map(({ value }) => value)
    if (inUrl.length > 0 && owners?.widget === 'url') return inUrl
    return secretsIn(field.secret ? field : (owners ?? field), stored, values[field.name])
  })
  patterns = patternsFor(secrets)
  patternsByReading.set(values, patterns)
  return patterns
}
