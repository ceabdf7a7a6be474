import { type FieldSchema, readFields } from '@keywick/configs'
import type { TagSpec } from '@keywick/tags'
import { z } from 'zod'
import type { JobContext, JobRunContext } from './context.js'
import { JobError } from './errors.js'

const HOUR_MS = 3_600_000
export const DAY_MS = 24 * HOUR_MS

/** A job, as its author writes it. */
export interface JobSpec<Config extends FieldSchema> {
  /** Lower-case letters, digits, `-` and `_`. Stored rows refer to it, so never change it. */
  key: string
  name: string
  description?: string
  /** An emoji for the console. */
  icon: string
  /** Five fields, or six with seconds first. Without one, the job runs only by hand. */
  defaultCron?: string
  /** An IANA name, such as `Europe/Berlin`. Default `UTC`. */
  defaultTimeZone?: string
  defaultTags?: readonly TagSpec[]
  /** Turns the schedule on whenever a worker starts. Otherwise it is off until an admin turns it on. */
  autoEnable?: boolean
  config?: Config
  /** The connectors that it may `call`, or their keys. It reaches all their instances, whatever the tags. */
  uses?: readonly (string | { readonly key: string })[]
  /** The time limit of one attempt. Default an hour, at most a day. */
  timeoutMs?: number
  /** How often a failed run is tried again. Default 0, at most 20. */
  retries?: number
  /** The wait before the first retry. It doubles each time, up to a day. Default 10 s. */
  retryDelayMs?: number
  /** How many runs the history keeps, and as many skipped ticks. Default 200. */
  keepRuns?: number
  /** Returns Markdown, or nothing. It fails by throwing. */
  run(context: JobRunContext<z.output<Config>>): JobResult | Promise<JobResult>
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function without `return` gives void
type JobResult = string | void

/** A checked job, ready to be registered. */
export interface Job extends Readonly<Required<Omit<JobSpec<FieldSchema>, 'uses' | 'run'>>> {
  /** Connector keys. */
  readonly uses?: readonly string[]
  run(context: JobContext): JobResult | Promise<JobResult>
}

export const ownerOf = (key: string) => `job:${key}`

function check(condition: unknown, message: string): void {
  if (!condition) throw new JobError('invalid_definition', message)
}

const isText = (value: unknown) => typeof value === 'string' && value.trim() !== ''

/** Declares a background job. The type of `config` follows from its schema. */
export function defineJob<Config extends FieldSchema = z.ZodObject<Record<never, never>>>(
  spec: JobSpec<Config>,
): Job {
  const { key, name, icon, config = z.object({}), defaultCron = '', autoEnable = false } = spec
  const { timeoutMs = HOUR_MS, retries = 0, retryDelayMs = 10_000, keepRuns = 200 } = spec
  check(
    typeof key === 'string' && /^[a-z\d][a-z\d_-]{0,63}$/.test(key),
    `The job key "${key}" must be up to 64 lower-case letters, digits, "-" and "_".`,
  )
  const needs = `The job "${key}" needs`
  check(isText(name), `${needs} a name.`)
  check(isText(icon), `${needs} an icon, such as an emoji.`)
  check(typeof spec.run === 'function', `${needs} a run function.`)
  check(!autoEnable || isText(defaultCron), `${needs} a defaultCron, because it has autoEnable.`)
  for (const [option, value, min, max] of [
    ['timeoutMs', timeoutMs, 1, DAY_MS],
    ['retries', retries, 0, 20],
    ['retryDelayMs', retryDelayMs, 0, DAY_MS],
    ['keepRuns', keepRuns, 1, 100_000],
  ] as const) {
    const fits = Number.isInteger(value) && value >= min && value <= max
    check(fits, `${needs} a whole number from ${min} to ${max} as ${option}.`)
  }
  const uses = [spec.uses ?? []].flat().map((each) => (typeof each === 'string' ? each : each?.key))
  check(uses.every(isText), `${needs} connectors or their keys in uses.`)
  readFields(config)
  return {
    key,
    name,
    icon,
    description: spec.description ?? '',
    defaultCron: defaultCron.trim(),
    defaultTimeZone: spec.defaultTimeZone ?? 'UTC',
    defaultTags: spec.defaultTags ?? [],
    autoEnable,
    config,
    uses,
    timeoutMs,
    retries,
    retryDelayMs,
    keepRuns,
    run: (context) => spec.run(context as JobRunContext<z.output<Config>>),
  }
}
