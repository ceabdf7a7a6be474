import { invalid } from './parse.js'
import { listOf, type Node, recordOf, textOf, unresolved } from './values.js'

const METHODS = /^(get|head|post|put|patch|delete|options|trace|query)$/i

/** One operation, where it stands in its document. */
export interface Place {
  document: Node
  item: Node
  operation: Node
  method: string
  path: string
}

/** Every operation under `paths`. `onMissing` hears of a path whose reference was not followed. */
export function placesOf(document: Node, onMissing: (path: string, why: string) => void): Place[] {
  return Object.entries(recordOf(document.paths)).flatMap(([path, value]) => {
    if (path.startsWith('x-')) return []
    const item = recordOf(value)
    const missing = unresolved(item)
    if (missing) onMissing(path, missing)
    const operations = [
      ...Object.entries(item).filter(([name]) => METHODS.test(name)),
      ...Object.entries(recordOf(item.additionalOperations)),
    ]
    return operations.map(([method, operation]) => ({
      document,
      item,
      path,
      method: method.toUpperCase(),
      operation: recordOf(operation),
    }))
  })
}

const tagsOf = ({ operation }: Place) => listOf(operation.tags).map((tag) => textOf(tag))

function matcher(choice: string): (place: Place) => boolean {
  const wanted = choice.trim().toLowerCase()
  if (!wanted.startsWith('/'))
    return (place) => tagsOf(place).some((tag) => tag.toLowerCase() === wanted)
  if (wanted.endsWith('*')) return ({ path }) => path.toLowerCase().startsWith(wanted.slice(0, -1))
  return ({ path }) => `${path.toLowerCase()}/`.startsWith(`${wanted.replace(/\/$/, '')}/`)
}

/** Whether an operation has one of these tags, or lies under one of these paths. */
export function picker(places: Place[], only: readonly string[], source: string) {
  const matchers = only.map(matcher)
  const idle = only.find((_, index) => !places.some((place) => matchers[index]?.(place)))
  if (idle !== undefined) {
    const tags = textOf([...new Set(places.flatMap(tagsOf))].join(', '), 600) || 'none'
    throw invalid(
      `No operation in ${source} has the tag or the path "${textOf(idle)}". A path starts with "/". The tags are: ${tags}.`,
    )
  }
  return (place: Place) => only.length === 0 || matchers.some((matches) => matches(place))
}
