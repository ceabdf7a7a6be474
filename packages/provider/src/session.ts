import { printable } from '@keywick/support'
import type { Choice, GivenValues, Interaction, ProviderContext, Question } from './context.js'
import { ProviderError, skipped } from './errors.js'
import type { Params } from './params.js'

/** How long a provider may take to release its device after an abort. */
const CLEAN_UP_MS = 3000
const MENU_TRIES = 3

/** What the caller brings to one run of a provider. */
export interface RunOptions {
  /** The id of the entry. Defaults to the provider's type. */
  id?: string
  given?: GivenValues
  /** Without one, every question fails with `needs_input`. */
  interaction?: Interaction
  signal?: AbortSignal
  /** Replaces the limit of a provider that has one. */
  timeoutMs?: number
}

/** One run of a provider: its context, its clock and its waiting line. */
export class Session {
  readonly #stop = new AbortController()
  readonly #signal: AbortSignal
  readonly #id: string
  readonly #interaction: Interaction
  #limitMs: number | undefined
  #deadline: number | undefined
  #timer: NodeJS.Timeout | undefined
  #hideWait: (() => void) | undefined
  #ended = false

  constructor(id: string, { interaction = {}, signal }: RunOptions) {
    this.#id = id
    this.#interaction = interaction
    this.#signal = signal ? AbortSignal.any([signal, this.#stop.signal]) : this.#stop.signal
  }

  context(options: Params, given: GivenValues = {}): ProviderContext {
    return {
      id: this.#id,
      signal: this.#signal,
      options,
      given,
      interactive: this.#interaction.interactive ?? false,
      askSecret: (question) => this.#ask(question, true),
      askLine: (question) => this.#ask(question, false),
      choose: (label, choices) => this.#choose(label, choices),
      confirm: async ({ warning, word }) => {
        this.#interaction.explain?.(warning)
        const answer = await this.#ask({ label: `Type "${word}" to go on` }, false)
        if (answer.trim().toLowerCase() !== word.toLowerCase()) throw skipped()
      },
      progress: (message) => this.#interaction.progress?.(message),
      link: (label, url) => this.#interaction.link?.(label, url),
      waiting: (message, detail) => this.#showWait(message, detail),
    }
  }

  startClock(limitMs: number | undefined): void {
    this.#pause()
    this.#limitMs = limitMs
    if (limitMs === undefined || this.#ended) return
    this.#deadline = Date.now() + limitMs
    const message = `No answer within ${limitMs / 1000} s. Try again, or allow more time.`
    this.#timer = setTimeout(() => this.#stop.abort(new ProviderError('timeout', message)), limitMs)
  }

  /** After an abort, rejects with its reason whatever the provider made of it. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    const signal = this.#signal
    let grace: NodeJS.Timeout | undefined
    let onAbort = () => {}
    const abandoned = new Promise<never>((_, reject) => {
      onAbort = () => {
        grace = setTimeout(reject, CLEAN_UP_MS)
      }
    })
    signal.addEventListener('abort', onAbort)
    try {
      signal.throwIfAborted()
      return await Promise.race([work(), abandoned])
    } catch (error) {
      throw signal.aborted ? signal.reason : error
    } finally {
      this.#ended = true
      signal.removeEventListener('abort', onAbort)
      clearTimeout(grace)
      this.#pause()
    }
  }

  #pause(): void {
    clearTimeout(this.#timer)
    this.#hideWait?.()
    this.#hideWait = undefined
  }

  #showWait(message: string, detail: string | undefined): void {
    if (this.#ended) return
    this.#hideWait?.()
    const skip = () => this.#stop.abort(skipped())
    this.#hideWait = this.#interaction.waiting?.({
      message,
      detail,
      deadline: this.#deadline,
      skip,
    })
  }

  async #ask(question: Question, secret: boolean): Promise<string> {
    this.#signal.throwIfAborted()
    if (!this.#interaction.ask) {
      throw new ProviderError('needs_input', `Nobody is there to answer "${question.label}".`)
    }
    this.#pause()
    try {
      const answer = await this.#interaction.ask({ ...question, secret, signal: this.#signal })
      if (answer === '' && question.fallback) return question.fallback
      if (!answer) throw skipped()
      return answer
    } finally {
      this.startClock(this.#limitMs)
    }
  }

  async #choose<Value>(label: string, choices: readonly Choice<Value>[]): Promise<Value> {
    const [first] = choices
    if (!first) throw new ProviderError('unavailable', `${label}: there is nothing to choose from.`)
    if (choices.length === 1) return first.value
    for (const [index, choice] of choices.entries()) {
      this.#interaction.explain?.(`${index + 1}) ${printable(choice.label)}`)
    }
    const hint = `1-${choices.length}`
    for (let left = this.#interaction.interactive ? MENU_TRIES : 1; left > 0; left--) {
      const choice = choices[Number(await this.#ask({ label, hint }, false)) - 1]
      if (choice) return choice.value
    }
    throw new ProviderError('invalid_option', `${label}: answer with a number, ${hint}.`)
  }
}
