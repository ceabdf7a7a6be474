import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { isRecord } from '@keywick/support'
import { ProviderError, skipped } from '../errors.js'
import page from './page.html?raw'

const MAX_BODY = 8192

/** What the page is to do. Without a credential, it creates one first. */
export interface CeremonyRequest {
  id: string
  salt: string
  credentialId?: string
  /** Credentials whose authenticators must not make the new one. */
  exclude?: string[]
}

interface CeremonyResult {
  credentialId: string
  secret: Uint8Array
}

const token = () => randomBytes(18).toString('base64url')

function sameText(left: string, right: string): boolean {
  const [a, b] = [Buffer.from(left), Buffer.from(right)]
  return a.length === b.length && timingSafeEqual(a, b)
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain', connection: 'close' }).end(`${text}\n`)
}

function sendPage(response: ServerResponse, request: CeremonyRequest): void {
  const nonce = token()
  const json = JSON.stringify(request).replaceAll('<', '\\u003c')
  response.writeHead(200, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; connect-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'`,
    'cache-control': 'no-store',
    'referrer-policy': 'same-origin',
  })
  response.end(page.replaceAll('%NONCE%', nonce).replace('"%REQUEST%"', () => json))
}

async function readOutcome(
  request: IncomingMessage,
): Promise<CeremonyResult | ProviderError | undefined> {
  let text = ''
  for await (const chunk of request) text += chunk
  const body: unknown = JSON.parse(text)
  if (!isRecord(body)) return undefined
  const { error, credentialId, output } = body
  if (error === 'skipped') return skipped()
  if (error === 'unsupported') {
    const message =
      'This passkey or browser lacks the PRF extension. Try another, or use fido2 for a security key.'
    return new ProviderError('unsupported', message)
  }
  if (typeof credentialId !== 'string' || !/^([0-9a-f]{2})+$/.test(credentialId)) return undefined
  if (typeof output !== 'string' || !/^[0-9a-f]{64}$/.test(output)) return undefined
  return { credentialId, secret: new Uint8Array(Buffer.from(output, 'hex')) }
}

/** Serves the page once, on loopback behind a random path, and closes at the first result. */
export async function runCeremony(
  ceremony: CeremonyRequest,
  { signal, announce }: { signal: AbortSignal; announce(url: string): unknown },
): Promise<CeremonyResult> {
  signal.throwIfAborted()
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const host = `localhost:${(server.address() as AddressInfo).port}`
  const path = `/${token()}`
  let served = false
  try {
    return await new Promise<CeremonyResult>((resolve, reject) => {
      signal.throwIfAborted()
      signal.addEventListener('abort', () => reject(signal.reason), { once: true })
      server.on('request', async (request, response) => {
        const { headers, method, url = '' } = request
        if (headers.host !== host) return refuse(response, 403, 'Wrong host.')
        if (!sameText(url, path)) return refuse(response, 404, 'Not found.')
        if (method === 'GET') {
          if (served)
            return refuse(response, 410, 'This page opens only once. Run the command again.')
          // A browser that fetches ahead while the address is typed must not use the page up.
          if (headers['sec-purpose']) return refuse(response, 503, 'Open this page directly.')
          served = true
          return sendPage(response, ceremony)
        }
        if (method !== 'POST' || !served || headers.origin !== `http://${host}`) {
          return refuse(response, 403, 'Forbidden.')
        }
        if (!(Number(headers['content-length']) <= MAX_BODY))
          return refuse(response, 413, 'Too large.')
        const outcome = await readOutcome(request).catch(() => undefined)
        if (!outcome) return refuse(response, 400, 'Malformed result.')
        response.once('close', () =>
          outcome instanceof Error ? reject(outcome) : resolve(outcome),
        )
        response.writeHead(204, { connection: 'close' }).end()
      })
      Promise.resolve(announce(`http://${host}${path}`)).catch(reject)
    })
  } finally {
    server.close().closeAllConnections()
  }
}
