import type { RequestOptions, Upstream } from '@keywick/upstream'
import { ConnectorError } from '../errors.js'
import { Attachments } from './attachments.js'
import type { CredentialStore, Held } from './credential-store.js'
import type { Health } from './health.js'
import type { Instance } from './instance.js'
import { isUsable, NotConnectedError } from './not-connected.js'
import { type Renewals, termsOf } from './renewals.js'
import type { Home } from './route.js'
import { SpokenSecrets } from './spoken-secrets.js'
import { type Holder, type Secret, userIdOf } from './stored.js'

/** How long a call waits for the renewal of a token that still works. */
const PATIENCE_MS = 2000
const RETRY_EARLY_RENEWAL_MS = 10_000

type FetchArguments = Parameters<typeof fetch>

export interface IdentityParts {
  store: CredentialStore
  renewals: Renewals
  health: Health
  upstream: Upstream
  appUrl(): string
}

const urlOf = (resource: FetchArguments[0]) =>
  URL.parse(typeof resource === 'object' && 'url' in resource ? resource.url : String(resource))

/** Settles as `work` does, or with `onTime` once `ms` have passed. */
function within(work: Promise<void>, ms: number, onTime: () => void): Promise<void> {
  let timer: NodeJS.Timeout
  const limit = new Promise((resolve) => {
    timer = setTimeout(resolve, ms)
  })
  return Promise.race([work, limit.then(onTime)]).finally(() => clearTimeout(timer))
}

/**
 * Who an instance is at its upstream: everyone together, or one user. It keeps its token fresh,
 * and lasts until the settings change or someone connects anew.
 */
export class Identity {
  instance: Instance
  home: Home
  /** Whose stored credential it uses, if any. */
  readonly holder: Holder | undefined
  /** The settings as an operation sees them. */
  readonly config: Home['config']
  /** What to redact beside the secrets in the settings. Absent when there can be nothing. */
  readonly secrets: SpokenSecrets | undefined
  readonly #parts: IdentityParts
  readonly #connection: string | undefined
  readonly #attachments: Attachments
  #opened: { stamp: string; secret: Secret | undefined } | undefined
  #renewsFrom = 0

  constructor(parts: IdentityParts, instance: Instance, home: Home, holder: Holder | undefined) {
    this.#parts = parts
    this.instance = instance
    this.home = home
    this.holder = holder
    this.secrets = holder || home.settings.keepCookies ? new SpokenSecrets() : undefined
    const held = this.#held()
    this.#connection = held?.connection
    const key = held?.kind === 'key' ? this.#secret()?.token : undefined
    this.#attachments = new Attachments(home, key, this.secrets)
    const { config, keySetting } = home
    this.config =
      home.isPersonal && keySetting ? Object.freeze({ ...config, [keySetting]: key }) : config
  }

  /** False once its account is disconnected, has ended or is replaced by another. */
  get isConnected(): boolean {
    if (!this.holder || this.holder === 'client') return true
    const held = this.#held()
    return held !== undefined && held.connection === this.#connection && isUsable(held, this.home)
  }

  /** Absent when all users share it. */
  get userId(): string | undefined {
    return this.holder && userIdOf(this.holder)
  }

  get connectUrl(): string {
    return this.#notConnected().connectUrl
  }

  /** Gets a token if one is due. Returns nothing when there is nothing to wait for. */
  ready(): Promise<void> | undefined {
    if (!this.holder) return undefined
    const secret = this.#secret()
    const now = Date.now()
    if (!secret || now >= (secret.expiresAt ?? Infinity)) return this.#renew(secret?.token)
    if (now < (secret.renewAt ?? Infinity) || now < this.#renewsFrom) return undefined
    const putOff = () => {
      this.#renewsFrom = Date.now() + RETRY_EARLY_RENEWAL_MS
    }
    return within(this.#renew(secret.token, { isEarly: true }).catch(putOff), PATIENCE_MS, putOff)
  }

  /** Replaces a token. The renewal outlives a caller who stops waiting. */
  async #renew(stale: string | undefined, { isEarly = false } = {}): Promise<void> {
    const { renewals, health } = this.#parts
    const { instance, home, holder } = this
    if (!holder) return
    const { timeoutSeconds } = home.settings
    try {
      const renewal = renewals.renew({ id: instance.id, home, holder, stale })
      await within(renewal, timeoutSeconds * 1000, () => {
        const message = `The OAuth provider gave no token within ${timeoutSeconds} s.`
        throw new ConnectorError('timeout', message)
      })
    } catch (error) {
      const isRefusal = error instanceof ConnectorError && error.code === 'credential_refused'
      if (isRefusal && !isEarly) health.failed(instance, error.message)
      throw error
    }
    if (home.isPersonal && this.isConnected) health.worked(instance.id)
    const ending = !this.isConnected && !home.isPersonal && this.#held()?.problem
    if (ending) health.failed(instance, `${ending} Connect the account again.`)
    this.#secret()
  }

  /** Sends a request. Only the instance's own origin gets the credential. */
  fetch(resource: FetchArguments[0], init: FetchArguments[1], options: RequestOptions) {
    if (this.holder) return this.#sendWithToken(resource, init, options)
    const answer = this.#send(resource, init, options)
    return this.home.oauth === 'discovered'
      ? answer.then((each) => this.#unlessChallenged(each))
      : answer
  }

  /** An upstream that was given no credential, and wants one, has to be connected. */
  #unlessChallenged(response: Response): Response {
    const { secretHeaders, secretQuery, oauthGrant } = this.home.settings
    const hasKey = oauthGrant !== 'authorization_code' && (secretHeaders ?? secretQuery)
    if (response.status !== 401 || hasKey || !this.#isOwn(response)) return response
    response.body?.cancel().catch(() => {})
    throw this.#notConnected()
  }

  async #sendWithToken(
    resource: FetchArguments[0],
    init: FetchArguments[1],
    options: RequestOptions,
  ) {
    if (urlOf(resource)?.origin !== this.home.origin) return this.#send(resource, init, options)
    await this.ready()
    const secret = this.#secret()
    if (!secret) {
      // The renewal that this request waited for was made for other settings.
      throw new ConnectorError('upstream_failed', 'The settings have just changed. Try again.')
    }
    const spare = resource instanceof Request ? resource.clone() : resource
    const response = await this.#send(resource, init, options, secret.token)
    const isRenewable = this.holder === 'client' || secret.refreshToken
    if (response.status !== 401 || !isRenewable || !this.#isOwn(response)) return response

    // After a redirect the first request has had its effect, and a stream cannot be sent twice.
    const method = init?.method ?? (resource as Partial<Request>).method ?? 'GET'
    const hasActed = response.redirected && !/^(GET|HEAD)$/i.test(method)
    const canRepeat = !hasActed && !(Symbol.asyncIterator in Object(init?.body))
    if (canRepeat) await response.body?.cancel()
    if (this.#secret()?.token === secret.token) await this.#renew(secret.token)
    if (!canRepeat) return response
    return this.#send(spare, init, options, this.#secret()?.token)
  }

  #send(
    resource: FetchArguments[0],
    init: FetchArguments[1],
    options: RequestOptions,
    token?: string,
  ) {
    return this.#parts.upstream.fetch(resource, init, this.#attachments.addTo(options, token))
  }

  /** Learns from an answer whether the credential works. */
  learnFrom(response: Response): void {
    const { health } = this.#parts
    const { instance, home, holder } = this
    const { id } = instance
    const isRefused = response.status === 401
    const isInDoubt = health.problemOf(id) ?? (home.isPersonal && health.problemOf(id, holder))
    if (!(isRefused || (isInDoubt && response.ok)) || !this.#isOwn(response)) return
    const problem = `${home.url.host} refuses the credential (HTTP 401).`
    const evidence = { identity: this, path: new URL(response.url).pathname }
    // One user's token that still works says nothing about the client that renews them all.
    if (!isRefused && !(home.isPersonal && home.oauth)) health.worked(id, evidence)
    if (home.isPersonal && holder && this.#connection)
      health.mark(id, holder, this.#connection, isRefused ? problem : null)
    else if (isRefused) health.failed(instance, problem, evidence)
  }

  #isOwn(response: Response): boolean {
    return URL.parse(response.url)?.origin === this.home.origin
  }

  #held(): Held | undefined {
    return this.holder && this.#parts.store.of(this.instance.id).get(this.holder)
  }

  /** The current credential, from memory. Client credentials have none before their first token. */
  #secret(): Secret | undefined {
    if (!this.isConnected) throw this.#notConnected()
    const held = this.#held()
    if (held?.stamp !== this.#opened?.stamp) {
      const stored = held && this.#parts.store.open<Secret>(held)
      const isOutdated = this.holder === 'client' && stored?.terms !== termsOf(this.home)
      const secret = isOutdated ? undefined : stored
      this.#opened = held && { stamp: held.stamp, secret }
      if (secret) this.secrets?.set('tokens', [secret.token, secret.refreshToken ?? []].flat())
    }
    return this.#opened?.secret
  }

  #notConnected(): NotConnectedError {
    return new NotConnectedError(this.instance, this.home, this.#held(), this.#parts.appUrl())
  }
}
