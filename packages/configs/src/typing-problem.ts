import { DATE_ADVICE, readIsoDate } from '@keywick/support'
import type { Field } from './fields.js'
import { typeOf, unwrap } from './zod-tree.js'

/** To a URL parser, the host in `localhost:8080` is a scheme. */
const HOST_WITHOUT_SCHEME =
  /^(?!(?:tel|sms):)(?:[\w.-]+:\d{1,5}|[\w-]+(?:\.[\w-]+)+|localhost)(?:[/?#]|$)/i

function urlProblem({ secret }: Field, text: string): string | undefined {
  if (!HOST_WITHOUT_SCHEME.test(text)) return undefined
  const [host = ''] = text.split(/[/?#]/)
  const scheme = /^(localhost|127\.)/i.test(host) ? 'http' : 'https'
  if (secret) return 'Start the address with its scheme, such as https://'
  return `Use an http:// or https:// address, such as ${scheme}://${host.slice(0, 100)}`
}

/** With the month in letters and the whole year, there is one reading. */
function isSpeltOut(text: string): boolean {
  const day = Number(/(?<![\d:+-])\d{1,2}(?![\d:])/.exec(text)?.[0])
  const isWhole = /\b[a-z]{3,9}\W+\d/i.test(text) && /\b\d{4}\b/.test(text)
  const date = new Date(text)
  return isWhole && [date.getDate(), date.getUTCDate()].includes(day)
}

function jsonProblem(text: string): string | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined
  try {
    JSON.parse(text)
    return undefined
  } catch {
    const cause = /,\s*[\]}]/.test(text)
      ? 'Remove the comma before the closing bracket'
      : 'Put names and texts in double quotes, and close each bracket'
    return `This is not valid JSON. ${cause}`
  }
}

/** What a schema would accept, but with another meaning than the person had in mind. */
export function typingProblem(field: Field, text: string): string | undefined {
  if (text === '') return undefined
  const { type, format } = typeOf(unwrap(field.schema).at(-1) ?? field.schema)
  if (format === 'url') return urlProblem(field, text.trim())
  if (type === 'date') return readIsoDate(text) || isSpeltOut(text) ? undefined : DATE_ADVICE
  return field.widget === 'json' ? jsonProblem(text) : undefined
}
