import { credentialPatterns } from '@keywick/configs/redaction'

const MAX_RETIRED = 6

/** The tokens and cookies that an identity sends, which an upstream may echo also after they are replaced. */
export class SpokenSecrets {
  readonly #current = new Map<string, readonly string[]>()
  #retired: string[] = []
  #compiled = new Map<string, RegExp[]>()
  #patterns: RegExp[] | undefined

  /** Replaces the secrets of one kind. */
  set(kind: 'tokens' | 'cookies', secrets: readonly string[]): void {
    const gone = this.#current.get(kind)?.filter((each) => !secrets.includes(each)) ?? []
    this.#retired = [...this.#retired, ...gone].slice(-MAX_RETIRED)
    this.#current.set(kind, secrets)
    this.#patterns = undefined
  }

  patterns(): readonly RegExp[] {
    if (this.#patterns) return this.#patterns
    const secrets = [...this.#current.values(), this.#retired].flat()
    this.#compiled = new Map(
      secrets.map((text) => [text, this.#compiled.get(text) ?? credentialPatterns(text)]),
    )
    this.#patterns = [...this.#compiled.values()].flat()
    return this.#patterns
  }
}
