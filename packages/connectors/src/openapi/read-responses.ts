import { listOf, type Node, recordOf, textOf } from './values.js'

const MAX_LISTED = 20

const isPassword = (header: Node) => recordOf(header.schema ?? header).format === 'password'

/** The media types and the headers of an operation's successful answers, the likeliest type first. */
export function readResponses(document: Node, operation: Node) {
  const answers = Object.entries(recordOf(operation.responses))
    .filter(([status]) => status.startsWith('2'))
    .map(([, response]) => recordOf(response))
  const rank = (type: string) => (type === 'application/json' ? 0 : /json/i.test(type) ? 1 : 2)
  const types = [
    ...answers.flatMap(({ content }) => Object.keys(recordOf(content))),
    ...listOf(operation.produces ?? document.produces).map((type) => textOf(type)),
  ].filter((type) => /^[\x20-\x7e]{3,200}$/.test(type))
  const headers = answers
    .flatMap((answer) => Object.entries(recordOf(answer.headers)))
    .flatMap(([name, header]) => (isPassword(recordOf(header)) ? [] : name))
  return {
    types: [...new Set(types)].sort((a, b) => rank(a) - rank(b)).slice(0, MAX_LISTED),
    headers: [...new Set(headers.map((name) => textOf(name).toLowerCase()))].slice(0, MAX_LISTED),
  }
}
