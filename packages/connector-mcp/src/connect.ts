import type { OpenContext } from '@keywick/connectors'
import {
  Client,
  ProtocolError,
  SdkHttpError,
  SSEClientTransport,
  SseError,
  type Transport,
} from '@modelcontextprotocol/client'
import { exactFetch } from './remote/exact-fetch.js'
import { HttpTransport } from './remote/http-transport.js'
import { Session } from './session.js'
import type { Settings } from './settings.js'
import { ChildTransport } from './stdio/child-transport.js'
import type { Log } from './stdio/log.js'

export interface Way {
  settings: Settings
  fetch: OpenContext['fetch']
  log: Log
  /** Gives up a connection that is not made yet. */
  signal: AbortSignal
  onToolsChanged(): void
}

async function open(way: Way, transport: Transport, mode: 'legacy' | 'auto'): Promise<Session> {
  const onChanged = () => way.onToolsChanged()
  const client = new Client(
    { name: 'keywick', version: '1' },
    {
      versionNegotiation: { mode },
      listChanged: { tools: { autoRefresh: false, debounceMs: 0, onChanged } },
    },
  )
  // Also from a server that has not said that it would send one.
  client.setNotificationHandler('notifications/tools/list_changed', onChanged)
  const session = new Session(client, transport, way.settings.timeoutSeconds)
  await session.start(way.signal)
  return session
}

/** A local server is asked the older way first: many end or stay silent at the newer way's probe. */
async function local(way: Way): Promise<Session> {
  const child = () => new ChildTransport(way.settings, way.log)
  try {
    return await open(way, child(), 'legacy')
  } catch (error) {
    if (!((error as Error).cause instanceof ProtocolError)) throw error
    return open(way, child(), 'auto')
  }
}

async function remote(way: Way, url: URL): Promise<Session> {
  const options = { fetch: exactFetch(way.fetch) }
  try {
    return await open(way, new HttpTransport(url, options), 'auto')
  } catch (error) {
    const { cause } = error as Error
    if (!(cause instanceof SdkHttpError && [400, 404, 405].includes(cause.status))) throw error
    // The transport of 2024, with its stream at the address itself.
    const transport = new SSEClientTransport(url, options)
    // It would open the stream again by itself, into a session that has had no handshake.
    transport.onerror = (fault) => fault instanceof SseError && transport.close()
    return open(way, transport, 'legacy').catch(() => {
      throw error
    })
  }
}

export function connect(way: Way): Promise<Session> {
  return way.settings.url ? remote(way, new URL(way.settings.url)) : local(way)
}
