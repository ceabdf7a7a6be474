import type { Operation, RequestOutline } from '../../define.js'

type Input = Record<string, unknown>

/** Whether the inputs `path` and `query` are those of a request, which a caller can spell in many ways. */
export const spellsRequest = ({ request, route }: Operation): boolean =>
  request !== undefined && route === undefined

/** Such an input with the path and the query that will be sent. What was given as a list stays one. */
export function asSent(input: Input, { path, query }: RequestOutline): Input {
  const { query: given, ...others } = input
  const parameters = Object.entries(query).map(([name, value]) => [
    name,
    Array.isArray((given as Input | undefined)?.[name]) ? [value].flat() : value,
  ])
  return {
    ...others,
    path,
    ...(parameters.length > 0 && { query: Object.fromEntries(parameters) }),
  }
}
