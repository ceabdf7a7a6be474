import { isInexact } from '@keywick/support'
import type { ErrorObject, ValidateFunction } from 'ajv'
import type { z } from 'zod'
import { mapBySchema, rootPlace, wantsNumber } from '../schema-nodes.js'
import type { Schema } from './endpoint.js'
import { listOf, textOf } from './values.js'

let Ajv: typeof import('ajv/dist/2020.js').Ajv2020 | undefined

async function loadAjv(): Promise<void> {
  Ajv ??= (await import('ajv/dist/2020.js')).Ajv2020
}

/** Loads Ajv, and waits only the first time. */
export const ajvReady = (): Promise<void> | undefined => (Ajv ? undefined : loadAjv())

export function compile(schema: Schema): ValidateFunction | undefined {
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

/** A zod refinement that reports what `errorsIn` finds. */
export const refinement =
  (errorsIn: (input: Record<string, unknown>) => ErrorObject[]) =>
  (input: Record<string, unknown>, context: z.RefinementCtx) => {
    const check = () => {
      for (const error of errorsIn(input)) context.addIssue(toIssue(error))
    }
    return Ajv ? check() : loadAjv().then(check)
  }

/** A long number travels as text, and records come back with `null` where they have nothing. */
export function forChecking(input: unknown, schema: Schema): unknown {
  return mapBySchema(input, rootPlace(schema), schema, (leaf, place, field) => {
    if (typeof leaf === 'string') return isInexact(leaf) && wantsNumber(place) ? Number(leaf) : leaf
    const isRequired = field?.parent.some((node) => listOf(node.required).includes(field.key))
    return leaf === null && field && place.length > 0 && !isRequired ? undefined : leaf
  })
}
