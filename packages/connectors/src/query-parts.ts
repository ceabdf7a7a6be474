import { unescape as percentDecode } from 'node:querystring'

/** A query's parts as they are written, because reading and writing them would change some. */
export const queryParts = (search: string): string[] =>
  search.replace(/^\?/, '').split('&').filter(Boolean)

export const nameOfPart = (part: string): string =>
  percentDecode(part.replace(/=.*/s, '').replaceAll('+', ' '))
