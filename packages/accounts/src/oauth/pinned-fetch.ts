import { get } from 'node:https'
import { isIP } from 'node:net'
import { Readable } from 'node:stream'
import type { DocumentNetwork } from './client-documents.js'

/** Connects only to the addresses that were checked, so that a second lookup cannot swap them. */
export const pinnedFetch: DocumentNetwork['fetch'] = (url, { addresses, signal }) =>
  new Promise((resolve, reject) => {
    const entries = addresses.map((address) => ({ address, family: isIP(address) }))
    const request = get(url, {
      agent: false,
      signal,
      headers: { accept: 'application/json', 'user-agent': 'keywick' },
      lookup: (_host, { all }, done) =>
        process.nextTick(() =>
          all ? done(null, entries) : done(null, addresses[0] ?? '', entries[0]?.family),
        ),
    })
    request.on('error', reject).on('response', (response) => {
      if (response.statusCode !== 200) {
        response.destroy()
        const { statusCode: status = 0 } = response
        return resolve(
          status > 200 && status < 600 ? new Response(null, { status }) : Response.error(),
        )
      }
      const headers = { 'cache-control': response.headers['cache-control'] ?? '' }
      resolve(new Response(Readable.toWeb(response) as ReadableStream, { headers }))
    })
  })
