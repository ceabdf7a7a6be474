import type { Operation, RequestOutline } from '../../connector.js'

type Input = Record<string, unknown>

/** Whether the inputs `path` and `query` are those of a request, which a caller can spell in many ways. */
export const spellsRequest = ({ request, route }: Operation): boolean =>
  request !== undefined && route === undefined

/** What was given as a list stays one. */
function withSentAddress(input: Input, { path, query }: RequestOutline): Input {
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

/** An HTTP operation's input as the upstream will read it, however the caller spelt it. */
export function asSent(operation: Operation, input: Input, request: RequestOutline): Input {
  const { body, undeclared } = request
  const sent: Input = spellsRequest(operation)
    ? withSentAddress(input, request)
    : { ...undeclared, ...input }
  if (body !== undefined) sent.body = body
  return sent
}
