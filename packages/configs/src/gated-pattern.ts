/**
 * A global pattern that is built, and run, only on a text in which a much smaller one finds
 * something. A thorough pattern takes tens of milliseconds to compile, and few texts hold a secret.
 */
export class GatedPattern extends RegExp {
  readonly #gate: RegExp
  readonly #build: () => string
  #full: RegExp | undefined

  /** `gate` must match every text that the built pattern matches. Both ignore letter case. */
  constructor(gate: string, build: () => string) {
    super('', 'gi')
    this.#gate = new RegExp(gate, 'i')
    this.#build = build
  }

  static override get [Symbol.species](): RegExpConstructor {
    return RegExp
  }

  override get source(): string {
    return this.#pattern().source
  }

  override exec(text: string): RegExpExecArray | null {
    if (this.lastIndex === 0 && !this.#gate.test(text)) return null
    const pattern = this.#pattern()
    pattern.lastIndex = this.lastIndex
    const match = pattern.exec(text)
    this.lastIndex = pattern.lastIndex
    pattern.lastIndex = 0
    return match
  }

  /** The built-in one would come to `exec` by V8's slow path. */
  override [Symbol.search](text: string): number {
    return this.#gate.test(text) ? text.search(this.#pattern()) : -1
  }

  override [Symbol.matchAll](text: string): RegExpStringIterator<RegExpExecArray> {
    return this.#gate.test(text) ? text.matchAll(this.#pattern()) : ''.matchAll(/./g)
  }

  #pattern(): RegExp {
    this.#full ??= new RegExp(this.#build(), 'gi')
    return this.#full
  }
}
