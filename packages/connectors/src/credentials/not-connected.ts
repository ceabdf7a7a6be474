import { ConnectorError } from '../errors.js'
import type { Held } from './credential-store.js'
import type { Instance } from './instance.js'
import type { Home } from './route.js'

/** Where a credential stands. Only `connected` and `refused` ones are sent. */
export type ConnectionState = 'connected' | 'refused' | 'ended' | 'moved'

export function stateOf(held: Held, home: Home | undefined): ConnectionState {
  if (held.place !== home?.places[held.kind === 'key' ? 'key' : 'account']) return 'moved'
  if (held.sealed === undefined) return 'ended'
  return held.problem ? 'refused' : 'connected'
}

export const isUsable = (held: Held, home: Home): boolean =>
  ['connected', 'refused'].includes(stateOf(held, home))

/** A call that needs someone to connect an account first. */
export class NotConnectedError extends ConnectorError {
  readonly connectUrl: string

  constructor(instance: Instance, home: Home, held: Held | undefined, appUrl: string) {
    const connectUrl = `${appUrl}${instance.path}/connect`
    const name = `"${instance.label}"`
    const [whose, who] = home.isPersonal ? ['your own', 'Open'] : ['an', 'An admin must open']
    const why = !held
      ? `${name} needs ${whose} account.`
      : stateOf(held, home) === 'moved'
        ? `${name} points to another place than when the account was connected.`
        : `The connection to ${name} has ended.`
    super('not_connected', `${why} ${who} ${connectUrl} to connect${held ? ' again' : ''}.`)
    this.connectUrl = connectUrl
  }
}

/** Also where a client library has wrapped it in an error of its own. */
export function findNotConnected(error: unknown): NotConnectedError | undefined {
  let link = error
  for (let depth = 0; depth < 5 && link instanceof Error; depth++, link = link.cause)
    if (link instanceof NotConnectedError) return link
  return undefined
}
