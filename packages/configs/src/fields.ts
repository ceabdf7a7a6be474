import type { z } from 'zod'
import { ConfigError } from './errors.js'
import { choicesOf, holdsSecret, metaOf, typeOf, unwrap } from './zod-tree.js'

const WIDGETS = [
  'text',
  'password',
  'textarea',
  'dropdown',
  'checkbox',
  'number',
  'email',
  'url',
  'color',
  'date',
  'datetime',
  'json',
] as const

/** How a form shows a field. */
export type Widget = (typeof WIDGETS)[number]

declare module 'zod' {
  /** What Keywick reads from a field's `.meta()`, beside `title` and `description`. */
  interface GlobalMeta {
    /** Encrypts and redacts it. `false` says that a name such as `pageToken` is no credential. */
    secret?: boolean | undefined
    /** How a form shows it. */
    widget?: Widget | (string & Record<never, never>) | undefined
    /** The choices of a dropdown. */
    options?: readonly unknown[] | undefined
    /** The stored name. Default: the property's, in snake case. */
    key?: string | undefined
    /** Leaves it out of forms. */
    hidden?: boolean | undefined
    /** It starts a program or names a file, so the console cannot set it. */
    commandOnly?: boolean | ((text: string) => boolean) | undefined
  }
}

/** A zod object whose properties are fields. */
export type FieldSchema = z.ZodObject

/** One property of a schema, as forms and storage see it. */
export interface Field {
  /** The property's name, such as `apiKey`. */
  readonly name: string
  /** The stored name, such as `api_key`. `.meta({ key })` overrides it. */
  readonly key: string
  /** For people, such as "API key". `.meta({ title })` overrides it. */
  readonly label: string
  readonly description: string
  readonly widget: Widget
  /** It has no default and is not optional. */
  readonly required: boolean
  /** Encrypted at rest, and never shown again. */
  readonly secret: boolean
  /** Kept by code: `.meta({ hidden: true })` leaves it out of forms. */
  readonly hidden: boolean
  /**
   * It starts a program or names a file, so the console cannot set it: `.meta({ commandOnly: true })`.
   * A function says so of each text.
   */
  readonly commandOnly?: boolean | ((text: string) => boolean)
  /** A dropdown's choices. */
  readonly options: readonly string[]
  /** The default as text; empty when there is none. */
  readonly defaultValue: string
  readonly schema: z.ZodType
}

const WIDGET_OF_TYPE: Record<string, Widget> = {
  boolean: 'checkbox',
  number: 'number',
  bigint: 'number',
  date: 'datetime',
  object: 'json',
  array: 'json',
  tuple: 'json',
  record: 'json',
  intersection: 'json',
  any: 'json',
  unknown: 'json',
  lazy: 'json',
}
const WIDGET_OF_FORMAT: Record<string, Widget> = {
  email: 'email',
  url: 'url',
  date: 'date',
  datetime: 'datetime',
}
const ACRONYMS = /\b(api|url|uri|id|http|https|mcp|ssh|tls|sql|json|ip|csv)\b/g

export function snakeCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/([A-Z]+)([A-Z][a-z])/g, '$1_$2')
    .replace(/[\s-]+/g, '_')
    .toLowerCase()
}

function labelOf(name: string): string {
  const words = snakeCase(name).replaceAll('_', ' ').trim()
  return words.replace(ACRONYMS, (word) => word.toUpperCase()).replace(/^./, (c) => c.toUpperCase())
}

/** A value as a form or a table holds it. */
export function toText(value: unknown): string {
  if (value === undefined || value === null) return ''
  if (value instanceof Date) return value.toISOString()
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

function readField(name: string, schema: z.ZodType): Field {
  const chain = unwrap(schema)
  const core = chain.at(-1) ?? schema
  const meta: Record<string, unknown> = Object.assign({}, ...chain.map(metaOf).reverse())
  const { type, format = '' } = typeOf(core)
  const secret = holdsSecret(schema)
  const choices = Array.isArray(meta.options) ? meta.options : choicesOf(core)
  const implied = choices ? 'dropdown' : (WIDGET_OF_TYPE[type] ?? WIDGET_OF_FORMAT[format])
  const widget = meta.widget ?? (secret && implied !== 'json' ? 'password' : (implied ?? 'text'))
  if (!WIDGETS.includes(widget as Widget)) {
    throw new ConfigError(
      'invalid_schema',
      `The field "${name}" asks for the widget "${widget}". Use one of: ${WIDGETS.join(', ')}.`,
    )
  }
  const defaulted = chain.map((link) => link._zod.def).find((def) => 'defaultValue' in def)
  return {
    name,
    key: typeof meta.key === 'string' ? meta.key : snakeCase(name),
    label: typeof meta.title === 'string' ? meta.title : labelOf(name),
    description: typeof meta.description === 'string' ? meta.description : '',
    widget: widget as Widget,
    required: schema._zod.optin === undefined,
    secret,
    hidden: meta.hidden === true,
    ...(Boolean(meta.commandOnly) && {
      commandOnly:
        typeof meta.commandOnly === 'function' ? (meta.commandOnly as () => boolean) : true,
    }),
    options: choices?.map(toText) ?? [],
    defaultValue: toText(defaulted?.defaultValue),
    schema,
  }
}

const fieldCache = new WeakMap<FieldSchema, readonly Field[]>()

/** Describes each property of a zod object, in order. */
export function readFields(schema: FieldSchema): readonly Field[] {
  let fields = fieldCache.get(schema)
  if (fields) return fields
  if (schema?._zod?.def.type !== 'object') {
    throw new ConfigError('invalid_schema', 'Settings and inputs must be a z.object() from zod 4.')
  }
  fields = Object.entries(schema.shape).map(([name, field]) => readField(name, field))
  const keys = fields.map(({ key }) => key)
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index)
  if (repeated !== undefined) {
    throw new ConfigError(
      'invalid_schema',
      `Two fields have the key "${repeated}". Rename one, or give it .meta({ key }).`,
    )
  }
  fieldCache.set(schema, fields)
  return fields
}
