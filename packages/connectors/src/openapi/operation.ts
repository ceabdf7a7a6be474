import type { ErrorObject, ValidateFunction } from 'ajv'
import { z } from 'zod'
import { DEFAULT_TIMEOUT_MS, type Operation } from '../define.js'
import { confinedFetch, readBody } from '../http/confined-request.js'
import type { Endpoint, Schema } from './endpoint.js'
import { buildRequest } from './request.js'
import type { Settings } from './settings.js'
import { listOf, recordOf, textOf } from './values.js'

/** What a caller needs to page on or to wait. Others, such as cookies, stay behind. */
const SHOWN_HEADERS = ['link', 'location', 'etag', 'x-total-count', 'x-next-page']

const isLongInteger = (value: unknown) => typeof value === 'string' && /^-?\d{16,20}$/.test(value)

/** Tells the test panel which control to show. The JSON Schema does the checking. */
function fieldOf(property: string, schema: Schema, required: boolean): z.ZodType {
  const types = [schema.type ?? listOf(schema.anyOf).map((branch) => recordOf(branch).type)].flat(2)
  const [type, other] = types.filter((each) => each !== 'null')
  const isText = type === 'string' && !other
  const isScalar =
    type !== undefined && !types.some((each) => each === 'array' || each === 'object' || !each)
  const choices =
    isText && schema.enum
      ? listOf(schema.enum).filter((choice) => typeof choice === 'string')
      : undefined
  const base = isText
    ? z.string().nullable()
    : type === 'boolean' && !other
      ? z.boolean().nullable()
      : z.unknown()
  // A form's digits stay text, which the call converts without rounding a long id.
  const field =
    isScalar && base instanceof z.ZodUnknown
      ? z.union([z.string(), z.number(), z.boolean(), z.null()])
      : base
  return (required ? field : field.optional()).meta({
    key: property,
    title: property,
    description: textOf(schema.description, 300),
    options: choices,
    secret: schema.secret === true,
    ...(isText && property === 'body' && { widget: 'textarea' }),
  })
}

async function compileChecker(schema: Schema): Promise<ValidateFunction> {
  const { Ajv2020 } = await import('ajv/dist/2020.js')
  const options = {
    strict: false,
    meta: false,
    validateSchema: false,
    validateFormats: false,
    logger: false,
    ownProperties: true,
  } as const
  // A document's pattern could take for ever on a caller's text. The API checks those itself.
  return new Ajv2020(options).removeKeyword('pattern').compile(schema)
}

function toIssue({ instancePath, message, params }: ErrorObject) {
  const detail = params.additionalProperty ?? params.allowedValues?.join(', ')
  return {
    code: 'custom' as const,
    path: instancePath.split('/').slice(1),
    message: detail ? `${message} (${textOf(detail, 300)})` : message,
  }
}

function inputOf({ inputSchema, parameters }: Endpoint) {
  const required = listOf(inputSchema.required)
  const fields = Object.entries(recordOf(inputSchema.properties)).map(([property, schema]) => [
    property,
    fieldOf(property, recordOf(schema), required.includes(property)),
  ])
  const properties = recordOf(inputSchema.properties)
  const integers = parameters.filter(({ property }) =>
    [recordOf(properties[property]).type].flat().includes('integer'),
  )
  let checker: Promise<ValidateFunction> | undefined
  return z.looseObject(Object.fromEntries(fields)).superRefine(async (input, context) => {
    checker ??= compileChecker(inputSchema)
    const check = await checker
    const checked: Record<string, unknown> = { ...input }
    // An id beyond 2^53 travels as text.
    for (const { property } of integers)
      if (isLongInteger(checked[property])) checked[property] = Number(checked[property])
    if (!check(checked)) for (const error of check.errors ?? []) context.addIssue(toIssue(error))
  })
}

export function toOperation(endpoint: Endpoint): Operation {
  const { key, name, description, method, path, inputSchema } = endpoint
  const readOnly = method === 'GET' || method === 'HEAD'
  let input: Operation['input'] | undefined
  return {
    key,
    name,
    description,
    route: `${method} ${path}`,
    destructive: !readOnly,
    readOnly,
    timeoutMs: DEFAULT_TIMEOUT_MS,
    inputSchema,
    get input() {
      input ??= inputOf(endpoint)
      return input
    },
    async run(context) {
      const settings = context.config as Settings
      const { url, init } = buildRequest(endpoint, context.input, settings)
      const response = await confinedFetch(context.fetch, settings.baseUrl, url, init)
      const shown = [...response.headers].filter(([header]) => SHOWN_HEADERS.includes(header))
      const headers = shown.length > 0 ? Object.fromEntries(shown) : undefined
      return { status: response.status, headers, body: await readBody(response) }
    },
  }
}
