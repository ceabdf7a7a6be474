import { isInexact } from '@keywick/support'
import type { ErrorObject, ValidateFunction } from 'ajv'
import { z } from 'zod'
import { mapBySchema, rootPlace, wantsNumber } from '../schema-nodes.js'
import type { Body, Endpoint, Schema } from './endpoint.js'
import { fieldOf } from './fields.js'
import { followsLinks, NEXT_URL } from './next-url.js'
import { listOf, recordOf, textOf } from './values.js'

type Input = Readonly<Record<string, unknown>>

let Ajv: typeof import('ajv/dist/2020.js').Ajv2020 | undefined

async function loadAjv(): Promise<void> {
  Ajv ??= (await import('ajv/dist/2020.js')).Ajv2020
}

function compile(schema: Schema): ValidateFunction | undefined {
  const options = {
    strict: false,
    meta: false,
    validateSchema: false,
    validateFormats: false,
    logger: false,
    ownProperties: true,
  } as const
  // A document's pattern could take for ever on a caller's text. The API checks those itself.
  return Ajv && new Ajv(options).removeKeyword('pattern').compile(schema)
}

function toIssue({ instancePath, message, params }: ErrorObject) {
  const detail = params.additionalProperty ?? params.allowedValues?.join(', ')
  return {
    code: 'custom' as const,
    path: instancePath.split('/').slice(1),
    message: detail ? `${message} (${textOf(detail, 300)})` : message,
  }
}

export const bodiesOf = ({ body, otherBodies = [] }: Endpoint): Body[] =>
  body ? [body, ...otherBodies] : []

const essence = (mediaType: string) => mediaType.replace(/\s*;.*/s, '').toLowerCase()

/** Checks an operation's inputs against its document, and finds the media type that a body fits. */
export class Checks {
  readonly #endpoint: Endpoint
  readonly #schema: Schema
  readonly #validators = new Map<string, ValidateFunction | undefined>()
  #strict: z.ZodObject | undefined
  #lenient: z.ZodObject | undefined

  constructor(endpoint: Endpoint, schema: Schema) {
    this.#endpoint = endpoint
    this.#schema = schema
  }

  get strict(): z.ZodObject {
    this.#strict ??= this.#fields(listOf(this.#schema.required), fieldOf).superRefine(
      (input, context) => {
        const check = () => {
          for (const error of this.#errorsIn(input)) context.addIssue(toIssue(error))
        }
        return Ajv ? check() : loadAjv().then(check)
      },
    )
    return this.#strict
  }

  /** Asks only for what the request cannot be made without. Other keys go into a GET's query. */
  get lenient(): z.ZodObject {
    if (this.#lenient) return this.#lenient
    const { parameters } = this.#endpoint
    const needed = parameters.flatMap((each) => (each.in === 'path' ? each.property : []))
    const fields = this.#fields(needed, (_property, _schema, isNeeded) =>
      isNeeded
        ? z.unknown().refine((value) => value != null, 'is required')
        : z.unknown().optional(),
    )
    const known = this.#endpoint.method === 'GET' ? fields : z.strictObject(fields.shape)
    this.#lenient = known.superRefine(() => (Ajv ? undefined : loadAjv()))
    return this.#lenient
  }

  /** The caller's choice, or else the first type that the body fits. */
  bodyFor(input: Input): Body | undefined {
    const bodies = bodiesOf(this.#endpoint)
    const [first] = bodies
    const chosen = input[this.#endpoint.choices?.contentType ?? '']
    if (!first || typeof chosen !== 'string')
      return bodies.length > 1
        ? (bodies.find((body) => this.#fits(body, input.body)) ?? first)
        : first
    const offered = bodies.find(({ mediaType }) => essence(mediaType) === essence(chosen))
    return { ...(offered ?? first), mediaType: chosen }
  }

  #fits(body: Body, value: unknown): boolean {
    if (body.isUnchecked) return typeof value === 'string' && !/^\s*[[{]/.test(value)
    return this.#bodyErrors(body, value).length === 0
  }

  #bodyErrors({ branch }: Body, value: unknown): ErrorObject[] {
    const whole = recordOf(recordOf(this.#schema.properties).body)
    const body = branch === undefined ? whole : listOf(whole.anyOf)[branch]
    const schema = { properties: { body }, $defs: this.#schema.$defs }
    return this.#validate(`body ${branch}`, () => schema, this.#forChecking({ body: value }))
  }

  #errorsIn(input: Input): ErrorObject[] {
    const { [NEXT_URL]: _, ...declared } = input
    const given = followsLinks(this.#endpoint) ? declared : input
    const hasBody = this.#endpoint.body !== undefined
    const withoutBody = () => ({
      ...this.#schema,
      properties: { ...recordOf(this.#schema.properties), ...(hasBody && { body: {} }) },
    })
    const checked = this.#forChecking(hasBody && input.body ? { ...given, body: true } : given)
    const errors = this.#validate('parameters', withoutBody, checked)
    const body = errors.length === 0 && input.body !== undefined ? this.bodyFor(input) : undefined
    return body && !body.isUnchecked ? this.#bodyErrors(body, input.body) : errors
  }

  #validate(name: string, schema: () => Schema, value: unknown): ErrorObject[] {
    const validate = this.#validators.get(name) ?? compile(schema())
    this.#validators.set(name, validate)
    return validate?.(value) === false ? (validate.errors ?? []) : []
  }

  /** A long number travels as text, and records come back with `null` where they have nothing. */
  #forChecking(input: Input): unknown {
    return mapBySchema(input, rootPlace(this.#schema), this.#schema, (leaf, place, field) => {
      if (typeof leaf === 'string')
        return isInexact(leaf) && wantsNumber(place) ? Number(leaf) : leaf
      const isRequired = field?.parent.some((node) => listOf(node.required).includes(field.key))
      return leaf === null && field && place.length > 0 && !isRequired ? undefined : leaf
    })
  }

  #fields(required: unknown[], toField: typeof fieldOf): z.ZodObject {
    const fields = Object.entries(recordOf(this.#schema.properties)).map(([property, schema]) => [
      property,
      toField(property, recordOf(schema), required.includes(property)),
    ])
    return z.looseObject(Object.fromEntries(fields))
  }
}
