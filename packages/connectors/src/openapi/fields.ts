import { z } from 'zod'
import type { Schema } from './endpoint.js'
import { listOf, recordOf, textOf } from './values.js'

/** Tells the test panel which control to show. The JSON Schema does the checking. */
export function fieldOf(property: string, schema: Schema, required: boolean): z.ZodType {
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
