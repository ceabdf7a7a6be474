import type { FieldSchema } from '@keywick/configs'
import { exactNumber, isInexact, stringifyExact } from '@keywick/support'
import type { ValidateFunction } from 'ajv'
import { z } from 'zod'
import type { JsonSchema } from './connector.js'
import { fieldOf } from './openapi/fields.js'
import { compile, forChecking, refinement } from './openapi/validator.js'
import { listOf, recordOf } from './openapi/values.js'
import { mapBySchema, rootPlace, wantsNumber } from './schema-nodes.js'

const MAY_HOLD_LONG_NUMBER = /"-?\d([\d.]{15}|[\d.]*[eE])/

/** What Ajv cannot read, such as an older draft's tuples, is left for the upstream to check. */
function validatorOf(schema: JsonSchema): ValidateFunction | false {
  try {
    return compile({ ...schema, $async: undefined }) ?? false
  } catch {
    return false
  }
}

function takesOtherKeys(schema: JsonSchema): boolean {
  const { properties, additionalProperties, patternProperties } = schema
  const declaresNone = Object.keys(recordOf(properties)).length === 0
  return Boolean(declaresNone || additionalProperties || patternProperties || rootPlace(schema)[1])
}

/** For an operation whose input a JSON Schema describes, and not zod. */
export function jsonSchemaInput(schema: JsonSchema): {
  /** The operation's `input`. */
  input: FieldSchema
  /** A valid input as JSON. A long number, which an input holds as text, is a number again. */
  stringify(input: object): string
} {
  const fields = Object.entries(recordOf(schema.properties)).map(([name, property]) => [
    name,
    fieldOf(name, recordOf(property), listOf(schema.required).includes(name)),
  ])
  let validate: ValidateFunction | false | undefined
  const errorsIn = (input: object) => {
    validate ??= validatorOf(schema)
    if (!validate || validate(input) || validate(forChecking(input, schema))) return []
    return validate.errors ?? []
  }
  const toObject = takesOtherKeys(schema) ? z.looseObject : z.object
  return {
    input: toObject(Object.fromEntries(fields)).superRefine(refinement(errorsIn)),
    stringify(input) {
      const json = JSON.stringify(input)
      if (!MAY_HOLD_LONG_NUMBER.test(json)) return json
      return stringifyExact(
        mapBySchema(input, rootPlace(schema), schema, (leaf, place) =>
          typeof leaf === 'string' && isInexact(leaf) && wantsNumber(place)
            ? exactNumber(leaf)
            : leaf,
        ),
      )
    },
  }
}
