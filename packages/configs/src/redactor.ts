import type { z } from 'zod'
import type { ConfigService } from './config-service.js'
import type { FieldSchema } from './fields.js'
import { ownSecretPatterns } from './own-secrets.js'

/**
 * Reads settings for one piece of work, and takes their secrets out of text, also those that were
 * replaced meanwhile.
 */
export class Redactor {
  readonly #configs: ConfigService
  readonly #patterns = new Set<RegExp[]>()

  constructor(configs: ConfigService) {
    this.#configs = configs
  }

  /** As `configs.read`, and remembers the secrets. */
  read<Schema extends FieldSchema>(owner: string, schema: Schema): Readonly<z.output<Schema>> {
    const values = this.#configs.read(owner, schema)
    // A locked process has no secret to give away.
    if (!this.#configs.locked) this.#patterns.add(ownSecretPatterns(this.#configs, owner, schema))
    return values
  }

  /** The text with `[redacted]` for each secret that was read, or that `more` finds. Those that overlap become one. */
  redact(text: string, more: readonly RegExp[] = []): string {
    const spans = [...this.#patterns, more]
      .flat()
      .flatMap((pattern) => [...text.matchAll(pattern)])
      .map((match) => [match.index, match.index + match[0].length] as const)
      .sort(([a], [b]) => a - b)
    let cleaned = ''
    let position = 0
    for (const [start, end] of spans) {
      if (start >= position) cleaned += `${text.slice(position, start)}[redacted]`
      position = Math.max(position, end)
    }
    return cleaned + text.slice(position)
  }
}
