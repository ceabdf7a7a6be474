const MAX_COOKIES = 50
const MAX_COOKIE_LENGTH = 4096

interface Cookie {
  name: string
  value: string
  path: string
  expiresAt: number
}

function parse(line: string, url: URL): Cookie | undefined {
  const [pair = '', ...rest] = line.split(';')
  const at = pair.indexOf('=')
  if (at < 1 || pair.length > MAX_COOKIE_LENGTH) return undefined
  const attribute = (name: string) =>
    rest.findLast((each) => each.trim().toLowerCase().startsWith(`${name}=`))?.replace(/.*?=/, '')
  const path = attribute('path')?.trim()
  const ends = [
    Date.now() + Number.parseInt(attribute('max-age') ?? '', 10) * 1000,
    Date.parse(attribute('expires') ?? ''),
  ]
  return {
    name: pair.slice(0, at).trim(),
    value: pair.slice(at + 1).trim(),
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    expiresAt: ends.find((end) => !Number.isNaN(end)) ?? Number.POSITIVE_INFINITY,
  }
}

const covers = ({ path }: Cookie, { pathname }: URL) =>
  pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`)

/** The cookies of one identity at one origin, so `Domain` and `Secure` have nothing to decide. */
export class CookieJar {
  #cookies: Cookie[] = []

  /** Takes a response's `Set-Cookie` lines. */
  keep(url: URL, lines: readonly string[]): void {
    for (const cookie of lines.flatMap((line) => parse(line, url) ?? [])) {
      const isOther = ({ name, path }: Cookie) => name !== cookie.name || path !== cookie.path
      this.#cookies = [...this.#cookies.filter(isOther), cookie]
        .filter(({ expiresAt }) => expiresAt > Date.now())
        .slice(-MAX_COOKIES)
    }
  }

  /** Of two with one name, the one with the longer path. */
  for(url: URL): Map<string, string> {
    const due = this.#cookies.filter((each) => covers(each, url) && each.expiresAt > Date.now())
    due.sort((a, b) => a.path.length - b.path.length)
    return new Map(due.map(({ name, value }) => [name, value]))
  }

  values(): string[] {
    return this.#cookies.map(({ value }) => value)
  }
}
