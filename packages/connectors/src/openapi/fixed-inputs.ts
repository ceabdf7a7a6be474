import type { Endpoint } from './endpoint.js'
import { listOf, recordOf } from './values.js'

/** The endpoint without the parameters that an admin has fixed, or nothing if it has none. */
export function withoutFixed(
  endpoint: Endpoint,
  isFixed: (place: string, name: string) => boolean,
): Endpoint | undefined {
  const { parameters, inputSchema } = endpoint
  const hidden = parameters.flatMap((each) => (isFixed(each.in, each.name) ? each.property : []))
  if (hidden.length === 0) return undefined
  const isShown = (property: unknown) => !hidden.includes(String(property))
  const { properties, required: all, ...rest } = inputSchema
  const required = listOf(all).filter(isShown)
  return {
    ...endpoint,
    parameters: parameters.filter(({ property }) => isShown(property)),
    inputSchema: {
      ...rest,
      properties: Object.fromEntries(
        Object.entries(recordOf(properties)).filter(([name]) => isShown(name)),
      ),
      ...(required.length > 0 && { required }),
    },
  }
}
