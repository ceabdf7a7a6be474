import type { MenuItem, TerminalWriter } from '@keywick/progress/terminal'
import { type Params, type Provider, resolveOptions } from '@keywick/provider'
import { errorMessage } from '@keywick/support'
import type { EnrollOptions } from '../enroll.js'
import { cancelled } from '../errors.js'
import { freeId, type NamedAddition } from '../plan.js'
import { type EntryName, idProblem, labelOf } from '../profile.js'
import type { Invocation } from './invocation.js'

/** What the profile is to become. The guide changes it in place. */
interface Plan {
  kept: EntryName[]
  additions: NamedAddition[]
  threshold: number
}

const MENU_ORDER = [
  'passphrase',
  'recovery',
  'fido2',
  'passkey',
  'piv',
  'tpm',
  'sshkey',
  'ssh-agent',
]

/** The menus of `init` and `rekey`. They only make a plan; the library carries it out. */
export class Guide {
  readonly #flow: Invocation['flow']
  readonly #writer: TerminalWriter
  readonly #defaults: Params
  readonly #plan: Plan

  constructor(flow: Invocation['flow'], defaults: Params, plan: Plan) {
    this.#flow = flow
    this.#writer = flow.frontend.writer
    this.#defaults = defaults
    this.#plan = plan
  }

  async run(title: string): Promise<EnrollOptions> {
    this.#writer.info(`${title}. Choose the providers and the threshold.`)
    for (const { type, id } of this.#entries) this.#writer.starting(type, id, 'in the profile')
    for (;;) {
      const count = this.#entries.length
      const { threshold } = this.#plan
      const spare = count === threshold ? 'none may be lost' : `${count - threshold} may be lost`
      const items: MenuItem<'add' | 'remove' | 'threshold' | 'go' | 'cancel'>[] = [
        { label: 'Add a provider', value: 'add' },
      ]
      if (count > 0) items.push({ label: 'Remove a provider', value: 'remove' })
      if (count >= 2) items.push({ label: 'Change the threshold', value: 'threshold' })
      if (count >= threshold) items.push({ label: 'Continue', hint: spare, value: 'go' })
      items.push({ label: 'Cancel', value: 'cancel' })
      const state =
        count < threshold
          ? `Add ${threshold - count} more for a threshold of ${threshold}`
          : `Any ${threshold} of ${count} will unlock`
      const action = await this.#select(state, items, 'add')
      if (action === 'go') return this.#options()
      if (action === 'add') await this.#add()
      else if (action === 'remove') await this.#remove()
      else if (action === 'threshold') await this.#chooseThreshold()
      else throw cancelled()
    }
  }

  get #entries(): EntryName[] {
    return [...this.#plan.kept, ...this.#plan.additions]
  }

  #select<Value>(label: string, items: MenuItem<Value>[], initial?: Value) {
    return this.#writer.select({ label, items, initial, signal: this.#flow.signal })
  }

  async #add(): Promise<void> {
    const { providers } = this.#flow
    const types = providers.types()
    const items: MenuItem<string>[] = []
    for (const type of new Set([...MENU_ORDER.filter((it) => types.includes(it)), ...types])) {
      const hint = await providers.get(type).then(
        (provider) => provider.description,
        () => 'not installed',
      )
      items.push({ label: type, hint, value: type })
    }
    const type = await this.#select('Which kind?', items)
    if (!type) return
    try {
      const provider = await providers.get(type)
      const id = await this.#askId(type)
      const options = id && (await this.#chooseOptions(provider))
      if (!options) return
      this.#plan.additions.push({ type, id, options })
      this.#writer.starting(type, id, 'will be added')
    } catch (error) {
      this.#flow.signal.throwIfAborted()
      this.#writer.emit({ provider: type, status: 'failed', message: errorMessage(error) })
    }
  }

  async #askId(type: string): Promise<string | undefined> {
    const taken = this.#entries.map((entry) => entry.id)
    const suggestion = freeId(type, taken)
    for (;;) {
      const prompt = {
        label: 'A name for it',
        hint: `enter for ${suggestion}`,
        signal: this.#flow.signal,
      }
      const answer = await this.#writer.promptLine(prompt)
      if (answer === undefined) return undefined
      const id = answer.trim() || suggestion
      const problem = taken.includes(id) ? 'is already in use' : idProblem(id)
      if (!problem) return id
      this.#writer.info(`  That name ${problem}.`)
    }
  }

  async #chooseOptions(provider: Provider): Promise<Params | undefined> {
    const chosen = { ...resolveOptions(provider, this.#defaults) }
    const { options = [] } = provider
    while (options.length > 0) {
      const warning = provider.warning?.(chosen)
      if (warning) this.#writer.warn(warning)
      const items = options.map((value) => ({
        label: `${value.label}: ${chosen[value.key]}`,
        hint: value.description,
        value,
      }))
      const option = await this.#select<(typeof options)[number] | 'done'>(
        'Settings',
        [{ label: 'Use these', value: 'done' }, ...items],
        'done',
      )
      if (!option) return undefined
      if (option === 'done') break
      const values = option.values.map((value) => ({
        label: value,
        hint: option.valueHelp?.[value],
        value,
      }))
      const value = await this.#select(option.label, values, chosen[option.key])
      if (value) chosen[option.key] = value
    }
    return resolveOptions(provider, chosen)
  }

  async #remove(): Promise<void> {
    const entry = await this.#select(
      'Remove which?',
      this.#entries.map((value) => ({ label: labelOf(value), value })),
    )
    if (!entry) return
    this.#plan.kept = this.#plan.kept.filter((other) => other !== entry)
    this.#plan.additions = this.#plan.additions.filter((other) => other !== entry)
    this.#writer.starting(entry.type, entry.id, 'will be left out')
  }

  async #chooseThreshold(): Promise<void> {
    const count = this.#entries.length
    const prompt = { label: 'How many are needed', hint: `2-${count}`, signal: this.#flow.signal }
    const answer = await this.#writer.promptLine(prompt)
    const threshold = Number(answer)
    if (Number.isInteger(threshold) && threshold >= 2 && threshold <= count)
      this.#plan.threshold = threshold
    else if (answer) this.#writer.info(`  The threshold must be from 2 to ${count}.`)
  }

  /** A slip of the pen would otherwise show only on the day when the code is needed. */
  async #readBack(code: string): Promise<void> {
    const fold = (text: string) =>
      text
        .normalize('NFKC')
        .replace(/[\s\p{Pd}\p{Cf}]/gu, '')
        .toUpperCase()
    const prompt = {
      label: 'Once it is written down, type it from your copy',
      hint: 'esc to stop',
      signal: this.#flow.signal,
    }
    for (;;) {
      const answer = await this.#writer.promptLine(prompt)
      if (answer === undefined) throw cancelled()
      if (fold(answer) === fold(code)) return
      this.#writer.info('  That is not the same. Compare your copy with the code above.')
    }
  }

  #options(): EnrollOptions {
    const { frontend } = this.#flow
    return {
      ...this.#flow,
      add: this.#plan.additions,
      threshold: this.#plan.threshold,
      frontend: {
        ...frontend,
        reveal: async (entry, secret) => {
          await frontend.reveal(entry, secret)
          await this.#readBack(secret.value)
        },
      },
      onFailure: async (attempt, { canOmit }) => {
        const items: MenuItem<'retry' | 'omit' | 'stop'>[] = [
          { label: 'Try again', value: 'retry' },
        ]
        if (canOmit) items.push({ label: 'Leave it out of the profile', value: 'omit' })
        items.push({ label: 'Stop without saving', value: 'stop' })
        return (await this.#select(`${labelOf(attempt)} did not work`, items, 'retry')) ?? 'stop'
      },
      acceptWarnings: async (warnings) => {
        for (const { message } of warnings) this.#writer.warn(message)
        const items = [
          { label: 'Save it', hint: 'rekey can change it later', value: true },
          { label: 'Stop without saving', value: false },
        ]
        return (await this.#select('Save the profile all the same?', items, true)) ?? false
      },
    }
  }
}
