import { setTimeout as sleep } from 'node:timers/promises'
import type pg from 'pg'
import { CHANNEL } from './change-feed.js'
import { queryWithin } from './postgres-connection.js'

const RECONNECT_MS = 250
const PING_MS = 5000

/** Keeps a connection that listens for changes. Returns the way to stop. */
export function listen(newClient: () => pg.Client, onNotice: () => void): () => Promise<void> {
  let client: pg.Client | undefined
  let stopped = false

  async function listenUntilLost(current: pg.Client): Promise<void> {
    const ended = new AbortController()
    current.on('notification', onNotice).once('end', () => ended.abort())
    await current.connect()
    await queryWithin(current, PING_MS, `listen ${CHANNEL}`)
    // Notices sent while nobody listened are gone.
    onNotice()
    for (;;) {
      await sleep(PING_MS, undefined, { ref: false, signal: ended.signal })
      await queryWithin(current, PING_MS, 'select 1')
    }
  }

  void (async () => {
    while (!stopped) {
      const current = newClient()
      client = current
      await listenUntilLost(current).catch(() => void current.end().catch(() => {}))
      await sleep(RECONNECT_MS, undefined, { ref: false })
    }
  })()

  return async () => {
    stopped = true
    await client?.end().catch(() => {})
  }
}
