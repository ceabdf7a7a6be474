import { Upstream } from '@keywick/upstream'

/** How clients' metadata documents are reached. */
export interface DocumentNetwork {
  /** Every address of a host. */
  resolve(hostname: string): Promise<string[]>
  /** Must connect to one of `addresses`, which are all public, and follow no redirect. */
  fetch(url: string, options: { addresses: string[]; signal: AbortSignal }): Promise<Response>
}

/** Connects only to the addresses that were checked, so that a second lookup cannot swap them. */
export const pinnedFetch = (
  url: string,
  { addresses, signal }: Parameters<DocumentNetwork['fetch']>[1],
  upstream = new Upstream(),
): Promise<Response> => {
  const headers = { accept: 'application/json', connection: 'close' }
  return upstream.fetch(url, { headers, redirect: 'manual', signal }, { addresses })
}

export const systemNetwork = (upstream: Upstream): DocumentNetwork => ({
  async resolve(hostname) {
    const { lookup } = await import('node:dns/promises')
    return (await lookup(hostname, { all: true })).map(({ address }) => address)
  },
  fetch: (url, options) => pinnedFetch(url, options, upstream),
})
