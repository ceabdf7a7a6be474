const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]']
/** A browser would run these, or open them itself, instead of handing them to an app. */
const BROWSER_SCHEMES =
  /^(javascript|vbscript|data|blob|file|filesystem|about|view-source|ftp|wss?|intent|chrome.*):$/
const LOOPBACK_PORT = /^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])):\d+(?=[/?]|$)/

export const isLoopback = (url: URL): boolean => LOOPBACK_HOSTS.includes(url.hostname)

/** HTTPS, HTTP on loopback, or an app's own scheme. */
export function isUsableRedirectUri(text: unknown): text is string {
  if (typeof text !== 'string' || !/^[!-~]{1,2000}$/.test(text) || /[#\\]/.test(text)) return false
  const url = URL.parse(text)
  if (!url || url.username || url.password || BROWSER_SCHEMES.test(url.protocol)) return false
  return url.protocol !== 'http:' || isLoopback(url)
}

/** In HTTP an empty path is `/` (RFC 3986, section 6.2.3), and clients' libraries write it both ways. */
export const withPath = (uri: string): string => uri.replace(/^https?:\/\/[^/?]+(?=\?|$)/, '$&/')

/** Exact, except that a native app picks its loopback port when it runs (RFC 8252, section 7.3). */
export function matchesRedirectUri(registered: string, asked: string): boolean {
  const withoutPort = (uri: string) => withPath(uri).replace(LOOPBACK_PORT, '$1')
  return isUsableRedirectUri(asked) && withoutPort(registered) === withoutPort(asked)
}

/** Who receives the code, as a user should see it. */
export function destinationOf(redirectUri: string): { destination: string; isLocal: boolean } {
  const url = new URL(redirectUri)
  // In an app's own scheme the host is whatever the client likes, so it proves nothing.
  if (!/^https?:$/.test(url.protocol)) return { destination: `${url.protocol}//`, isLocal: true }
  return { destination: url.hostname, isLocal: isLoopback(url) }
}
