import type { ErrorObject, ValidateFunction } from 'ajv'
import { z } from 'zod'
import type { Body, Endpoint, Schema } from './endpoint.js'
import { fieldOf } from './fields.js'
import { followsLinks, NEXT_URL } from './next-url.js'
import { ajvReady, compile, forChecking, refinement } from './validator.js'
import { listOf, recordOf } from './values.js'

type Input = Readonly<Record<string, unknown>>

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
      refinement((input) => this.#errorsIn(input)),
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
    this.#lenient = known.superRefine(ajvReady)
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
    return this.#validate(
      `body ${branch}`,
      () => schema,
      forChecking({ body: value }, this.#schema),
    )
  }

  #errorsIn(input: Input): ErrorObject[] {
    const { [NEXT_URL]: _, ...declared } = input
    const given = followsLinks(this.#endpoint) ? declared : input
    const hasBody = this.#endpoint.body !== undefined
    const withoutBody = () => ({
      ...this.#schema,
      properties: { ...recordOf(this.#schema.properties), ...(hasBody && { body: {} }) },
    })
    const checked = forChecking(
      hasBody && input.body ? { ...given, body: true } : given,
      this.#schema,
    )
    const errors = this.#validate('parameters', withoutBody, checked)
    const body = errors.length === 0 && input.body !== undefined ? this.bodyFor(input) : undefined
    return body && !body.isUnchecked ? this.#bodyErrors(body, input.body) : errors
  }

  #validate(name: string, schema: () => Schema, value: unknown): ErrorObject[] {
    const validate = this.#validators.get(name) ?? compile(schema())
    this.#validators.set(name, validate)
    return validate?.(value) === false ? (validate.errors ?? []) : []
  }

  #fields(required: unknown[], toField: typeof fieldOf): z.ZodObject {
    const fields = Object.entries(recordOf(this.#schema.properties)).map(([property, schema]) => [
      property,
      toField(property, recordOf(schema), required.includes(property)),
    ])
    return z.looseObject(Object.fromEntries(fields))
  }
}
