import { json } from 'node:stream/consumers'
import { errorMessage, isRecord } from '@keywick/support'
import { Upstream, UpstreamError } from '@keywick/upstream'
import { DesktopError } from '../errors.js'
import type { ReleaseSource } from '../stamp.js'
import { revealToken } from '../token.js'

export interface Release {
  version: string
  /** The id of each asset, by file name. */
  assets: Map<string, number>
}

const MAX_REDIRECTS = 5
const MAX_LISTING_BYTES = 4 * 1024 * 1024
const SILENCE_MS = 60_000
/** A download is limited by its size and by silence, however slow the line. */
const OWN_LIMITS = { timeoutMs: Number.POSITIVE_INFINITY, maxBytes: Number.POSITIVE_INFINITY }

async function refusal(response: Response, repository: string): Promise<DesktopError> {
  const { status, headers } = response
  await response.body?.cancel()
  const exhausted = headers.get('x-ratelimit-remaining') === '0'
  if (status === 429 || (status === 403 && (exhausted || headers.has('retry-after')))) {
    const reset = Number(headers.get('x-ratelimit-reset')) - Date.now() / 1000
    const seconds = Number(headers.get('retry-after')) || Math.max(reset || 0, 60)
    const message = `GitHub is rate-limiting update checks. Try again in ${Math.ceil(seconds / 60)} min.`
    return new DesktopError('rate_limited', message)
  }
  if (status === 401) {
    const message = `The PAT in this build has expired or was revoked. Install a newer build from ${repository} by hand.`
    return new DesktopError('token_expired', message)
  }
  if (status === 403 || status === 404) {
    const message = `${repository} has no release, or the PAT in this build may not read it.`
    return new DesktopError('no_release', message)
  }
  return new DesktopError('unreachable', `GitHub answered with status ${status}. Try again later.`)
}

/** Reads one repository's releases. */
export class ReleaseClient {
  readonly #source: ReleaseSource
  readonly #signal: AbortSignal | undefined

  constructor(source: ReleaseSource, signal?: AbortSignal) {
    this.#source = source
    this.#signal = signal
  }

  /** The newest release that is neither a draft nor a pre-release. */
  async latest(): Promise<Release> {
    const chunks = this.#get('latest', 'application/vnd.github+json', MAX_LISTING_BYTES)

    const body = await json(chunks).catch((error) => {
      if (!(error instanceof SyntaxError)) throw error
    })
    if (!isRecord(body) || typeof body.tag_name !== 'string' || !Array.isArray(body.assets)) {
      const message =
        'The answer is not a GitHub release. A proxy or a sign-in page may be in the way.'
      throw new DesktopError('unreachable', message)
    }
    const assets = body.assets
      .filter(isRecord)
      .map(({ name, id }) => [`${name}`, Number(id)] as const)
    return { version: body.tag_name.replace(/^v/i, ''), assets: new Map(assets) }
  }

  asset(id: number, maxBytes: number): AsyncIterable<Uint8Array> {
    return this.#get(`assets/${id}`, 'application/octet-stream', maxBytes)
  }

  async *#get(path: string, accept: string, maxBytes: number): AsyncGenerator<Uint8Array> {
    const upstream = new Upstream()
    const stop = new AbortController()
    const silence = setTimeout(() => stop.abort(new Error('no answer for 60 s')), SILENCE_MS)
    const signal = AbortSignal.any([stop.signal, ...(this.#signal ? [this.#signal] : [])])
    try {
      const response = await this.#follow(path, accept, signal, upstream)
      let size = 0
      for await (const chunk of response.body ?? []) {
        silence.refresh()
        size += chunk.length
        if (size > maxBytes) {
          throw new DesktopError(
            'corrupt_download',
            `The download passed its limit of ${maxBytes} bytes.`,
          )
        }
        yield chunk
      }
    } catch (error) {
      if (error instanceof DesktopError || this.#signal?.aborted) throw error
      const reason = errorMessage((error instanceof Error && error.cause) || error)
      const advice = (error instanceof UpstreamError && error.advice) || 'Check the connection.'
      const message = `Cannot download from GitHub (${reason}). ${advice}`
      throw new DesktopError('unreachable', message, { cause: error })
    } finally {
      clearTimeout(silence)
      stop.abort()
      await upstream.close()
    }
  }

  /** Redirects are followed here, so that the token goes to the API's origin and no other. */
  async #follow(
    path: string,
    accept: string,
    signal: AbortSignal,
    upstream: Upstream,
  ): Promise<Response> {
    const { apiUrl, repository, token } = this.#source
    const api = new URL(`${apiUrl}/repos/${repository}/releases/${path}`)
    let url = api
    let trusted = true
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const authorization = trusted && { authorization: `Bearer ${revealToken(token)}` }
      const headers = { accept, 'user-agent': 'keywick-updater', ...authorization }
      const response = await upstream.fetch(
        url,
        { headers, redirect: 'manual', signal },
        OWN_LIMITS,
      )
      if (response.ok) return response
      const location = response.status < 400 && response.headers.get('location')
      if (!location && trusted) throw await refusal(response, repository)
      if (!location) throw new Error(`${url.host} answered with status ${response.status}`)
      await response.body?.cancel()
      url = new URL(location, url)
      if (url.protocol !== 'https:' && url.protocol !== api.protocol) {
        throw new Error('a redirect leads away from HTTPS')
      }
      trusted &&= url.origin === api.origin
    }
    throw new Error('too many redirects')
  }
}
