import type { Body } from './body.js'
import type { Outgoing } from './outgoing.js'
import { isRedirect } from './redirects.js'

/** The head of a response. A redirect that is to be followed has `location` instead of `body`. */
export interface Answer {
  status: number
  statusText: string
  /** Names in lower case. */
  headers: Record<string, string | string[] | undefined>
  body?: Body | undefined
  location?: string | undefined
  /** Where another `fetch` says that it ended up. */
  url?: string | undefined
}

export function locationToFollow({ redirect }: Outgoing, { status, headers }: Answer) {
  if (redirect === 'manual' || !isRedirect(status)) return undefined
  return [headers.location].flat()[0]
}

export const hasBody = ({ method }: Outgoing, { status }: Answer): boolean =>
  method !== 'HEAD' && status !== 204 && status !== 205 && status !== 304
