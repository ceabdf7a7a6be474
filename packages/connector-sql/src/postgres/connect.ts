import type { PostgresBackend } from '@keywick/support'
import pg from 'pg'
import type { ServerAddress } from '../address.js'
import { CONNECT_LIMIT_MS } from '../engine.js'

export type Client = pg.Client & PostgresBackend

/** Every option has a value, or pg would take this server's own from `PG…` and `~/.pgpass`. */
export function newClient({ host, port, user, password, database, tls, options }: ServerAddress) {
  const client = new pg.Client({
    host,
    port,
    user,
    password: () => password,
    database: database || user,
    ssl: tls ?? false,
    application_name: options.get('application_name') || 'keywick',
    connectionTimeoutMillis: CONNECT_LIMIT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    ...{ enableChannelBinding: options.get('channel_binding') !== 'disable' },
  })
  // An empty one in the constructor would mean PGOPTIONS, and poolers refuse any other.
  const { connectionParameters } = client as unknown as { connectionParameters: object }
  Object.assign(connectionParameters, { options: options.get('options') ?? undefined })
  return client as Client
}
