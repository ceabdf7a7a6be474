import { ConnectorError } from '../errors.js'

/** An upstream that answers, but not in a way that shows whether it takes the credential. */
export class Inconclusive extends ConnectorError {
  constructor(message: string) {
    super('upstream_failed', message)
  }
}

/** Tests a credential with one GET. `advice` says how to pick a better address for it. */
export async function probe(
  send: typeof fetch,
  { url, headers }: { url: URL; headers?: Record<string, string> },
  advice = '',
): Promise<string> {
  const response = await send(url, { headers, redirect: 'manual' })
  await response.body?.cancel()
  const { status, ok } = response
  const answer = `GET ${url.origin}${url.pathname} answered HTTP ${status}.`
  if (ok) return answer
  if (status === 401) throw new ConnectorError('credential_refused', answer)
  if (status === 403)
    throw new ConnectorError(
      'credential_refused',
      `${answer} It may only lack the right to that address. ${advice}`.trim(),
    )
  if (status >= 500) throw new ConnectorError('upstream_failed', answer)
  throw new Inconclusive(
    `${answer} That does not show whether it takes the credential. ${advice}`.trim(),
  )
}
