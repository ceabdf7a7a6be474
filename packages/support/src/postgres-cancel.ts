import { connect } from 'node:net'

const CANCEL_REQUEST = 80877102

/** What pg's client knows of its backend. */
export interface PostgresBackend {
  host: string
  port: number
  processID: number
  secretKey: number
}

/** Asks the server to end what a backend runs. It needs no free connection, and passes a pooler. */
export function cancelPostgresQuery({ host, port, processID, secretKey }: PostgresBackend) {
  const request = Buffer.alloc(16)
  for (const [index, word] of [request.length, CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(word, index * 4)
  return new Promise<void>((resolve) => {
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host)
    socket.setTimeout(2000, () => socket.destroy())
    socket.on('error', () => {}).on('close', () => resolve())
    socket.resume().write(request)
  })
}
