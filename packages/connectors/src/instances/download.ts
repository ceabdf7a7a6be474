import { errorCode, errorMessage } from '@keywick/support'
import type { Upstream } from '@keywick/upstream'
import { findNotConnected } from '../credentials/not-connected.js'
import { currentRoute, missingSettings } from '../credentials/route.js'
import { MAX_DOCUMENT_BYTES, refused, tooLarge } from './document-source.js'
import type { Instance } from './instance.js'
import type { InstanceStore } from './instance-store.js'
import { type PerformParts, perform } from './perform.js'

const LIMITS = { timeoutMs: 60_000, maxBytes: MAX_DOCUMENT_BYTES }
const MAX_REDIRECTS = 5

type Parts = PerformParts & { instances: InstanceStore }

async function bytesOf(response: Response, name: string, advice: string): Promise<Uint8Array> {
  if (response.ok) return new Uint8Array(await response.arrayBuffer())
  await response.body?.cancel()
  const isClosed = response.status === 401 || response.status === 403
  const fix = isClosed ? advice : 'Check it, or upload the file.'
  throw refused(`${name} answered HTTP ${response.status}. ${fix}`)
}

async function fetchOpenly(upstream: Upstream, url: URL, name: string): Promise<Uint8Array> {
  const advice =
    "Set the base URL and the credential first: it is sent to the base URL's origin only. Or upload the file."
  return bytesOf(await upstream.fetch(url, undefined, LIMITS), name, advice)
}

/** With the instance's credential, for as long as the redirects stay in its origin. */
async function fetchAsInstance(
  parts: Parts,
  instance: Instance,
  start: URL,
  name: string,
  closed: AbortSignal,
) {
  await parts.instances.loadDocument(instance)
  const operations = [...parts.instances.contentsOf(instance).operations.values()]
  return perform(parts, { instance, userId: undefined, closed }, async ({ config, fetch }) => {
    let url = start
    for (let hop = 0; url.origin === start.origin; hop++) {
      const request = { url: new URL(url), headers: {} }
      await instance.connector?.documentReader?.authorize?.(request, config, operations)
      const response = await fetch(
        request.url,
        { headers: request.headers, redirect: 'manual' },
        LIMITS,
      )
      const location =
        response.status >= 300 && response.status < 400 && response.headers.get('location')
      const next = location && hop < MAX_REDIRECTS && URL.parse(location, url.href)
      if (!next)
        return bytesOf(
          response,
          name,
          'Check the credential and the setting auth, or upload the file.',
        )
      await response.body?.cancel()
      url = next
    }
    if (!/^https?:$/.test(url.protocol)) throw refused(`${name} redirects to what is not HTTP.`)
    return fetchOpenly(parts.upstream, url, name)
  })
}

/** Fetches a document for an instance. */
export async function download(
  parts: Parts,
  instance: Instance,
  address: string,
  closed: AbortSignal,
) {
  const url = URL.parse(address.trim())
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw refused('Give an http:// or https:// address with no password in it, or upload the file.')
  }
  // Without the query, which may hold a token.
  const name = url.origin + url.pathname
  const route = currentRoute(instance, parts.configs)
  const isHome =
    route?.home?.origin === url.origin &&
    missingSettings(instance, parts.configs, route).length === 0
  const openly = () => fetchOpenly(parts.upstream, url, name)
  const orOpenly = (error: unknown) => (findNotConnected(error) ? openly() : Promise.reject(error))
  try {
    const fetching = isHome
      ? fetchAsInstance(parts, instance, url, name, closed).catch(orOpenly)
      : openly()
    return { name, bytes: await fetching }
  } catch (error) {
    if (errorCode(error) === 'invalid_document') throw error
    if (errorCode(error) === 'too_large') throw tooLarge(name)
    throw refused(`Cannot fetch ${name}. ${errorMessage(error)}`)
  }
}
