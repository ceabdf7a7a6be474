import { plural } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import type { Run } from '../audit/run.js'
import type { Runs } from '../audit/runs.js'
import type { DecidingRule } from '../deciding-rule.js'
import { ConnectorError } from '../errors.js'
import { factsOf, ruleEngine } from '../guards/rule-book.js'
import type { RuleSet } from '../guards/rules/rule-set.js'
import { findOperation } from '../guards/target.js'
import type { Instance } from '../instances/instance.js'
import { liveConnector } from '../instances/readiness.js'
import { type AdmissionParts, scrubberFor } from './admission.js'
import { messageOf } from './failure.js'
import { prepareInput } from './input.js'
import { validateInput } from './validate.js'

const DRY_RUN_CALLS = 1000
const PAGE = 50

/** What would become of a call. Nothing is sent or logged. */
export interface Trial {
  /** `off` is the switch's: no rule turns an operation on. */
  effect: DecidingRule['effect'] | 'off'
  /** Absent when the switch decides. */
  rule: DecidingRule | undefined
}

/** How logged calls would fare under some rules. */
export interface DryRun {
  /** Such as "12 of the last 1,000 calls would now be refused." */
  summary: string
  /** How many were replayed. */
  calls: number
  /** How many were not: their input is not kept or not valid, their user is gone, or their operation is off or gone. */
  skipped: number
  /** Those that would end differently, newest first. `was` is what the log says. */
  changes: (Trial & { run: Omit<Run, 'input' | 'output'>; was: DecidingRule['effect'] })[]
}

type Parts = Pick<AdmissionParts, 'instances' | 'configs' | 'tags'> & {
  runs: Runs
  get(id: string): Instance
}

const FATES = { deny: 'be refused', ask: 'wait for approval', allow: 'run' }

function summaryOf({ calls, skipped, changes }: Omit<DryRun, 'summary'>): string {
  const last = `the last ${plural(calls, 'call')}`
  const sentences = Object.entries(FATES).flatMap(([effect, fate]) => {
    const count = changes.filter((change) => change.effect === effect).length
    return count > 0 ? `${count.toLocaleString('en')} of ${last} would now ${fate}.` : []
  })
  if (calls === 0) sentences.push('There are no calls to replay.')
  else if (changes.length === 0) sentences.push(`0 of ${last} would end differently.`)
  if (skipped > 0)
    sentences.push(
      `Left out: ${plural(skipped, 'call')} with no valid input, a deleted user or an operation that is off.`,
    )
  return sentences.join(' ')
}

/** Sets and tries the rules on an instance's calls. `Instance.rules` has the saved ones. */
export class Rules {
  readonly #parts: Parts

  /** @internal */
  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** Checks rules against an instance's operations, and returns how many there are. A fault names its line. */
  async check(id: string, yaml: string): Promise<number> {
    return (await this.#compile(id, yaml)).rules.length
  }

  /** Checks and saves rules, in place of all that the instance had. Returns how many there are. */
  async set(id: string, yaml: string): Promise<number> {
    const compiled = await this.#compile(id, yaml)
    const count = compiled.rules.length
    const rules = count > 0 ? compiled.yaml : null
    await this.#parts.instances.update(this.#parts.get(id).id, { rules })
    return count
  }

  /** Judges one call by rules that need not be saved. An input that is not valid throws. */
  async try(
    id: string,
    yaml: string,
    call: { user: Actor; operation: string; input?: unknown },
  ): Promise<Trial> {
    return this.#judge(this.#parts.get(id), await this.#compile(id, yaml), call)
  }

  /**
   * Replays an instance's last 1,000 calls against rules that need not be saved.
   *
   * @param findUser - Gives a caller as they are now.
   */
  async dryRun(
    id: string,
    yaml: string,
    findUser: (id: string) => Actor | undefined,
  ): Promise<DryRun> {
    const rules = await this.#compile(id, yaml)
    const instance = this.#parts.get(id)
    this.#connectorOf(instance)
    const result: Omit<DryRun, 'summary'> = { calls: 0, skipped: 0, changes: [] }
    for await (const { input, output: _, ...run } of this.#lastCalls(instance)) {
      const user = findUser(run.userId)
      const call = user && input && { user, operation: run.operation, input: JSON.parse(input) }
      const trial = call && (await this.#judge(instance, rules, call).catch(() => undefined))
      if (!trial || trial.effect === 'off') {
        result.skipped++
        continue
      }
      result.calls++
      const was = run.rule?.effect ?? (run.approval ? 'ask' : 'allow')
      if (trial.effect !== was) result.changes.push({ ...trial, run, was })
    }
    return { summary: summaryOf(result), ...result }
  }

  async *#lastCalls({ id }: Instance): AsyncGenerator<Run> {
    let left = DRY_RUN_CALLS
    for (let before: string | undefined; ; await new Promise(setImmediate)) {
      const page = await this.#parts.runs.list({ connectorId: id, before, limit: PAGE })
      // An approved call is counted by its request.
      for (const run of page.filter(({ source }) => source !== 'approval')) {
        yield run
        if (--left === 0) return
      }
      if (page.length < PAGE) return
      before = page.at(-1)?.id
    }
  }

  async #compile(id: string, yaml: string): Promise<RuleSet> {
    const { instances, get } = this.#parts
    const { RuleSet, checkRules, tidyRules } = await ruleEngine()
    await instances.loadDocument(get(id))
    const { operations } = instances.contentsOf(get(id))
    const rules = new RuleSet(tidyRules(yaml, [...operations.keys()]), get(id).connector)
    checkRules(rules, [...operations.values()])
    return rules
  }

  /** Rules can be tried on an instance that is still disabled. */
  #connectorOf(instance: Instance) {
    return liveConnector({ ...instance, disabled: false }, this.#parts.configs)
  }

  async #judge(
    instance: Instance,
    rules: RuleSet,
    call: Parameters<Rules['try']>[2],
  ): Promise<Trial> {
    const { instances, configs, tags } = this.#parts
    const { user } = call
    const connector = this.#connectorOf(instance)
    const operation = findOperation(instance, call.operation, instances)
    const position = instances.stateOf(instance.id, operation)
    if (position === 'off') return { effect: 'off', rule: undefined }
    const config = configs.read(instance.owner, connector.config)
    const scrubber = scrubberFor(configs, instance, connector, user)
    try {
      const prepared = prepareInput(call.input, operation, config, scrubber)
      const input = await validateInput(operation, config, prepared)
      const rule = rules.judge(factsOf({ user, operation, input, config }, tags))?.rule
      return { effect: rule?.effect ?? (position === 'ask' ? 'ask' : 'allow'), rule }
    } catch (error) {
      throw new ConnectorError('invalid_input', scrubber.text(messageOf(error, scrubber)))
    }
  }
}
