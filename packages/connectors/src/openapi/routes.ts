import { unescape as percentDecode } from 'node:querystring'
import type { Endpoint } from './endpoint.js'

/** The values of a path's placeholders, if it is one of the template's. */
export function matchPath(template: string, path: string): Map<string, string> | undefined {
  const [wanted = [], given = []] = [template.replace(/[#?].*/s, ''), path].map((each) =>
    each.replace(/\/$/, '').split('/'),
  )
  const values = new Map<string, string>()
  const fits = wanted.every((segment, index) => {
    const text = percentDecode(given[index] ?? '')
    const [, before = '', name, after = ''] = /^([^{]*)\{([^{}]+)\}([^{]*)$/.exec(segment) ?? []
    if (name === undefined) return text === segment
    values.set(name, text.slice(before.length, text.length - after.length))
    return text.startsWith(before) && text.endsWith(after)
  })
  return fits && wanted.length === given.length ? values : undefined
}

const segmentsOf = (path: string) =>
  path
    .toLowerCase()
    .replace(/\{[^{}]+\}/g, '{}')
    .replace(/\/$/, '')
    .split('/')

/** The endpoints whose routes this one's parameters could spell, as `/users/{id}` can `/users/me`. */
export function narrowerThan({ method, path }: Endpoint, all: readonly Endpoint[]): Endpoint[] {
  if (!path.includes('{')) return []
  const own = segmentsOf(path)
  return all.filter((other) => {
    // What follows "#" or "?" tells operations apart by more than their path.
    if (other.method !== method || /[#?]/.test(other.path)) return false
    const theirs = segmentsOf(other.path)
    const differing = own.filter((segment, at) => segment !== theirs[at])
    return (
      theirs.length === own.length &&
      differing.length > 0 &&
      differing.every((each) => each === '{}')
    )
  })
}
