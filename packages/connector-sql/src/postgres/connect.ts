import { connect } from 'node:net'
import pg from 'pg'
import type { ServerAddress } from '../address.js'
import { CONNECT_LIMIT_MS } from '../engine.js'

const CANCEL_REQUEST = 80877102

export type Client = pg.Client & { processID: number; secretKey: number }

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

/** Asks the server to end what a client runs. It needs no free connection, and passes a pooler. */
export function cancel({ host, port }: ServerAddress, client: Client): Promise<void> {
  const request = Buffer.alloc(16)
  const words = [request.length, CANCEL_REQUEST, client.processID, client.secretKey]
  for (const [index, word] of words.entries()) request.writeInt32BE(word, index * 4)
  return new Promise((resolve) => {
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host)
    socket.setTimeout(2000, () => socket.destroy())
    socket.on('error', () => {}).on('close', () => resolve())
    socket.resume().write(request)
  })
}
