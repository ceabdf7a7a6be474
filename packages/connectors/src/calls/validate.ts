import { listed } from '@keywick/support'
import { z } from 'zod'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import { fieldsAt } from '../schema-nodes.js'
import { supervise } from '../stray-errors.js'
import type { Prepared } from './input.js'
import { adviceOn, revive } from './revive.js'
import {
  explain,
  isUndeclared,
  nameOf,
  nearSpelling,
  type Stray,
  sameSpelling,
  valueAt,
  wasDropped,
} from './unknown-keys.js'

const MAX_ISSUES = 5
const MAX_NAMED = 20
/** Looking for a near spelling takes time, so an input cannot have more ignored keys than this. */
const MAX_IGNORED = 200
const TOO_LONG = 'has more digits than this operation can hold'
const LINK_ADVICE = ' To follow a link that the API gave, pass it as "next_url".'

const invalid = (problem: string) =>
  new ConnectorError('invalid_input', `The input is not valid. ${problem}`)

function describe(issue: Issue, { value, longNumbers }: Prepared): string {
  const { path } = issue
  const message = adviceOn(issue) ?? issue.message
  const where = path.map(String).join('.')
  const isAbsent = valueAt(value, path as string[]) === undefined
  const isLong =
    /expected (number|int)/.test(message) && longNumbers.some((at) => at.join('.') === where)
  const problem = isLong
    ? TOO_LONG
    : isAbsent && /nonoptional|^Invalid input$/.test(message)
      ? 'is required'
      : message
  return `${where || 'params'}: ${problem}`
}

type Input = Record<string, unknown>
type Issue = z.core.$ZodIssue
type Verdict = { value: unknown; issues: Issue[] }

/** As `safeParseAsync`, but with a promise only if the schema has something to wait for. */
function check(schema: z.ZodType, value: unknown): Verdict | Promise<Verdict> {
  const context = { async: true }
  const finish = ({ value, issues }: z.core.ParsePayload) => ({
    value,
    issues: issues.map((issue) => z.core.util.finalizeIssue(issue, context, z.config())),
  })
  const result = schema._zod.run({ value, issues: [] }, context)
  return result instanceof Promise ? result.then(finish) : finish(result)
}

/**
 * Checks an input against the operation's schema. Most need no promise. A schema can hold its author's
 * code, whose stray errors go to `report`.
 */
export function validateInput(
  operation: Operation,
  config: Readonly<Input>,
  prepared: Prepared,
  report: (error: unknown) => void = () => {},
): Input | Promise<Input> {
  if (operation.isTidy) return validate(operation, config, prepared)
  const ms = operation.timeoutMs
  const error = () =>
    new ConnectorError(
      'timeout',
      `The check of the input took more than ${ms / 1000} s. Nothing ran.`,
    )
  return supervise(() => validate(operation, config, prepared), report, { ms, error })
}

function validate(
  operation: Operation,
  config: Readonly<Input>,
  prepared: Prepared,
): Input | Promise<Input> {
  const checker = operation.checkerFor?.(config) ?? operation.input
  const first = check(checker, prepared.value)
  if (!(first instanceof Promise) && first.issues.length === 0) return accept(first.value, prepared)
  return Promise.resolve(first).then(async (verdict) => {
    const revived = revive(prepared.value, verdict.issues)
    const { value, issues } = revived ? await check(checker, revived) : verdict
    if (issues.length > 0) throw refusal(issues, operation, prepared)
    return accept(value, prepared)
  })
}

function accept(input: unknown, { longNumbers }: Prepared): Input {
  const rounded = longNumbers.find((at) => typeof valueAt(input, at) === 'number')
  if (rounded) throw invalid(`${rounded.join('.')}: ${TOO_LONG}.`)
  return input as Input
}

function refusal(issues: readonly Issue[], operation: Operation, prepared: Prepared): Error {
  if (typeof prepared.value === 'string' && prepared.value.trimStart().startsWith('{'))
    return invalid('It is text that is not valid JSON. Check its quotes, commas and brackets.')
  const lines = issues.slice(0, MAX_ISSUES).map((issue) => describe(issue, prepared))
  if (issues.length > MAX_ISSUES) lines.push(`and ${issues.length - MAX_ISSUES} more`)
  const isCause = (stray: Stray) =>
    isUndeclared(stray) &&
    (stray.path.length === 0 ||
      stray.place.some(({ additionalProperties }) => additionalProperties === false) ||
      nearSpelling(stray) !== undefined)
  const cause = prepared.strays.slice(0, MAX_IGNORED).find(isCause)
  const mayBeLink = cause?.path.length === 0 && operation.checkerFor && operation.readOnly
  const hint = cause
    ? ` ${explain(cause, operation.inputSchema)}${mayBeLink ? LINK_ADVICE : ''}`
    : ''
  return invalid(`${lines.join('; ')}.${hint}`)
}

/**
 * Refuses a key that would be dropped, where the call matters or the key looks like a slip. Any
 * other goes into the notes.
 */
export function checkUnknownKeys(
  operation: Operation,
  { strays, notes }: Prepared,
  input: Record<string, unknown>,
  config: Readonly<Record<string, unknown>>,
  isStrict: boolean,
): void {
  const dropped = strays.filter((stray) => wasDropped(stray, input))
  const [first] = dropped
  const isTooMany = dropped.length > MAX_IGNORED
  const trustsSchema = (operation.checkerFor?.(config) ?? operation.input) === operation.input
  const refused =
    (isStrict || isTooMany ? first : dropped.find(nearSpelling)) ??
    // It would be sent, to an upstream that will pass over it.
    strays.find((stray) => trustsSchema && isUndeclared(stray) && sameSpelling(stray))
  if (refused) throw invalid(explain(refused, operation.inputSchema))
  if (!first) return
  const names = listed(dropped.map(nameOf), MAX_NAMED)
  const known = fieldsAt(first.place).slice(0, MAX_NAMED).join(', ') || 'none'
  notes.push(`Ignored, as this operation does not take them: ${names}. It takes: ${known}.`)
}
