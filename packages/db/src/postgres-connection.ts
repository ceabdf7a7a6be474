import { cancelPostgresQuery, type PostgresBackend } from '@keywick/support'
import type pg from 'pg'
import { afterIo } from './deadline.js'
import { DatabaseError } from './errors.js'

const GOODBYE_MS = 1000

/** A client whose `end` always ends. The library's waits for ever for a server that is silent. */
export function closableClient({ Client }: typeof pg): typeof pg.Client {
  return class extends Client {
    constructor(settings?: string | pg.ClientConfig) {
      super(settings)
      // A lost connection fails its own query; unheard, the event would end the process.
      this.on('error', () => {})
    }

    override end(...callback: []): Promise<void> {
      setTimeout(() => this.connection.stream.destroy(), GOODBYE_MS).unref()
      return super.end(...callback)
    }
  }
}

/** Fails with `timeout` after `ms`. The client is of no use then. */
export function queryWithin(
  client: pg.Client,
  ms: number,
  text: string,
  values: readonly unknown[] = [],
): Promise<pg.QueryResult> {
  return new Promise((resolve, reject) => {
    const stop = afterIo(ms, () => {
      // Hanging up does not stop a query that waits for a lock, and such queries would fill the server.
      void cancelPostgresQuery(client as pg.Client & PostgresBackend)
      const message = `PostgreSQL did not answer within ${ms / 1000} s. Check the server, the network, and what holds locks.`
      reject(new DatabaseError('timeout', message))
    })
    client.query(text, values as unknown[], (error, result) => {
      stop()
      if (error) reject(error)
      else resolve(result)
    })
  })
}
