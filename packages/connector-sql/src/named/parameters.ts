import { z } from 'zod'

/** An integer beyond 2^53 comes as text, as results give it. */
const longInteger = z.string().regex(/^-?\d{1,40}$/, 'Give a whole number')

const TYPES = {
  string: z.string(),
  integer: z.union([z.int(), longInteger], 'Give a whole number'),
  number: z.union([z.number(), z.string().regex(/^-?\d+(\.\d+)?$/)], 'Give a number'),
  boolean: z.boolean(),
  date: z.iso.date(),
  datetime: z.iso.datetime({ offset: true, local: true }),
}

const typeName = z
  .string()
  .trim()
  .toLowerCase()
  .pipe(z.enum(Object.keys(TYPES) as (keyof typeof TYPES)[]))

const declaration = z.strictObject({
  type: typeName,
  description: z.string().max(2000).optional(),
  enum: z
    .array(z.union([z.string(), z.number()]))
    .min(1)
    .optional(),
  default: z.union([z.string(), z.number(), z.boolean()]).optional(),
  optional: z.boolean().optional(),
})

export type Parameter = z.output<typeof declaration>

/** `id: integer` is short for `id: { type: integer }`. */
export const parameter = z.preprocess(
  (given) => (typeof given === 'string' ? { type: given } : given),
  declaration.refine(
    ({ type, enum: choices = [], default: fallback }) =>
      choices.every((choice) => TYPES[type].safeParse(choice).success) &&
      (fallback === undefined ||
        (TYPES[type].safeParse(fallback).success &&
          (choices.length === 0 || choices.includes(fallback as string)))),
    'Its default and its choices must fit its type, and each other',
  ),
)

export function fieldOf(name: string, declared: Parameter): z.ZodType {
  const { type, description, enum: choices, default: fallback, optional } = declared
  const base: z.ZodType = choices ? z.literal(choices) : TYPES[type]
  const field = fallback !== undefined ? base.default(fallback) : optional ? base.nullish() : base
  return field.meta({ key: name, ...(description && { description }) })
}
