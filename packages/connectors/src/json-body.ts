// An upstream's JSON mostly goes to the caller as it came. Parsing it into objects, only to
// serialise those again, would be most of the work of a large call.

const UNREAD = Symbol('unread body')

interface Holder {
  [UNREAD]?: string | undefined
}

function settle(holder: Holder, value: unknown): unknown {
  holder[UNREAD] = undefined
  Object.defineProperty(holder, 'body', { value, writable: true })
  return value
}

const lazyBody = {
  enumerable: true,
  configurable: true,
  get(this: Holder) {
    return settle(this, JSON.parse(this[UNREAD] ?? 'null'))
  },
  set(this: Holder, value: unknown) {
    settle(this, value)
  },
}

/** Gives `rest` a `body`, which is parsed only if some code reads it. `json` must be valid. */
export function withJsonBody<Rest extends object>(rest: Rest, json: string) {
  const result = Object.defineProperty(rest, UNREAD, { value: json, writable: true })
  return Object.defineProperty(result, 'body', lazyBody) as Rest & { body: unknown }
}

/** The JSON of a body that nobody has read, and a copy of the fields beside it. */
export function unreadBody(value: unknown): { rest: object; json: string } | undefined {
  const json = (value as Holder | null | undefined)?.[UNREAD]
  if (json === undefined) return undefined
  const rest: Record<string, unknown> = {}
  for (const key in value as object)
    if (key !== 'body') rest[key] = Reflect.get(value as object, key)
  return { rest, json }
}
