import type { RequestOptions } from '@keywick/upstream'
import { CookieJar } from './cookie-jar.js'
import { attachFixed, setCookies } from './fixed.js'
import type { Home } from './route.js'
import type { SpokenSecrets } from './spoken-secrets.js'

/** A shorter cookie is a preference such as a language, and no session. */
const MIN_SECRET_COOKIE_LENGTH = 12

/** The one place where fixed values, cookies and tokens go onto a request, and only at its own origin. */
export class Attachments {
  readonly #home: Home
  readonly #ownKey: string | undefined
  readonly #secrets: SpokenSecrets | undefined
  readonly #jar: CookieJar | undefined

  /** `ownKey` is what a user has pasted. */
  constructor(home: Home, ownKey: string | undefined, secrets: SpokenSecrets | undefined) {
    this.#home = home
    this.#ownKey = ownKey
    this.#secrets = secrets
    this.#jar = home.settings.keepCookies ? new CookieJar() : undefined
  }

  /** The same object when there is nothing to attach. */
  addTo(options: RequestOptions, token?: string): RequestOptions {
    const { origin, fixed, keySetting } = this.#home
    const jar = this.#jar
    const ownKey = this.#ownKey
    if (!token && !fixed && !jar) return options
    let hasLeft = false
    const prepare: RequestOptions['prepare'] = (url, headers) => {
      options.prepare?.(url, headers)
      // Also when it is sent back: then a stranger has chosen the path.
      hasLeft ||= url.origin !== origin
      if (hasLeft) return
      if (jar) setCookies(headers, jar.for(url))
      if (fixed) attachFixed(fixed, url, headers, ownKey)
      // The connector itself has put a pasted key where its upstream wants it.
      if (!token || (ownKey && keySetting)) return
      headers.authorization = ownKey?.includes(' ') ? token : `Bearer ${token}`
    }
    return { ...options, prepare, onAnswer: jar && this.#keepCookies }
  }

  readonly #keepCookies: RequestOptions['onAnswer'] = (url, { 'set-cookie': lines }) => {
    if (!lines || !this.#jar || url.origin !== this.#home.origin) return
    this.#jar.keep(url, [lines].flat())
    const sessions = this.#jar.values().filter(({ length }) => length >= MIN_SECRET_COOKIE_LENGTH)
    this.#secrets?.set('cookies', sessions)
  }
}
