import { isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from 'yaml'
import { ConnectorError } from '../../errors.js'

const MAX_TEXT_LENGTH = 100_000
const MAX_RULES = 200
const MAX_REASON_LENGTH = 500
const KEYS = ['operation', 'when', 'then', 'reason']
const EFFECTS = ['allow', 'ask', 'deny'] as const
const QUOTE =
  'Put a value in double quotes if it starts with ! * [ or a quote, or holds ": " or " #".'

/** A value of a rule, and where it stands. */
export interface Written {
  text: string
  /** Where it starts and ends in the YAML. */
  range: readonly number[]
  lineAt(offset: number): number
}

export interface WrittenRule {
  operation: Written | undefined
  when: Written | undefined
  effect: (typeof EFFECTS)[number]
  reason: string | undefined
}

export const ruleFault = (line: number, problem: string) =>
  new ConnectorError('invalid_rules', `Rules, line ${line}: ${problem}`)

/** Reads the YAML of a list of rules. A fault names its line. */
export function readRules(yaml: string): WrittenRule[] {
  if (yaml.length > MAX_TEXT_LENGTH)
    throw new ConnectorError('invalid_rules', `Rules have at most ${MAX_TEXT_LENGTH} characters.`)
  const lineCounter = new LineCounter()
  const document = parseDocument(yaml, { lineCounter, schema: 'failsafe', prettyErrors: false })
  const lineAt = (offset: number) => lineCounter.linePos(offset).line
  const lineOf = (node: unknown) => lineAt((node as Node | null)?.range?.[0] ?? 0)
  const [fault] = [...document.errors, ...document.warnings]
  if (fault)
    throw ruleFault(lineAt(fault.pos[0]), `This is not valid YAML. ${fault.message}. ${QUOTE}`)

  function valuesOf(rule: unknown): Map<string, Written> {
    if (!isMap(rule)) throw ruleFault(lineOf(rule), 'A rule has lines such as "then: deny".')
    const values = new Map<string, Written>()
    for (const { key, value } of rule.items) {
      const line = lineOf(key)
      const name = String(key).trim().toLowerCase()
      if (!KEYS.includes(name))
        throw ruleFault(line, `A rule has no "${name.slice(0, 40)}". It has: ${KEYS.join(', ')}.`)
      if (values.has(name))
        throw ruleFault(line, `This rule has "${name}" twice. Start each rule with "- ".`)
      // YAML would drop the "!" of `! has(x)` as a tag, and so turn the rule around.
      if (!isScalar(value) || value.tag || value.anchor)
        throw ruleFault(line, `"${name}" takes one text. ${QUOTE}`)
      const text = String(value.value ?? '').trim()
      if (!text && name !== 'reason')
        throw ruleFault(line, `"${name}" is empty. Fill it in, or leave it out.`)
      const first = lineOf(value) + (value.type?.startsWith('BLOCK') ? 1 : 0)
      values.set(name, {
        text,
        range: value.range ?? [],
        lineAt: (offset) => first + text.slice(0, offset).split('\n').length - 1,
      })
    }
    return values
  }

  const { contents } = document
  if (contents === null || (isScalar(contents) && !contents.value)) return []
  if (!isSeq(contents)) throw ruleFault(lineOf(contents), 'Rules are a list. Start each with "- ".')
  if (contents.items.length > MAX_RULES)
    throw ruleFault(
      lineOf(contents.items[MAX_RULES]),
      `An instance has at most ${MAX_RULES} rules.`,
    )
  return contents.items.map((rule) => {
    const values = valuesOf(rule)
    const [then, reason] = [values.get('then'), values.get('reason')]
    const effect = EFFECTS.find((each) => each === then?.text.toLowerCase())
    if (!effect)
      throw ruleFault(then?.lineAt(0) ?? lineOf(rule), 'A rule needs "then": allow, ask or deny.')
    if (reason && reason.text.length > MAX_REASON_LENGTH)
      throw ruleFault(reason.lineAt(0), `A reason has at most ${MAX_REASON_LENGTH} characters.`)
    return {
      operation: values.get('operation'),
      when: values.get('when'),
      effect,
      reason: reason?.text || undefined,
    }
  })
}
