import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { ConfigService } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import { errorMessage } from '@keywick/support'
import type { Upstream } from '@keywick/upstream'
import type { Connector, OpenContext, OperationChanges, ResourceState } from '../connector.js'
import type { Identity } from '../credentials/identity.js'
import { Requests } from '../credentials/requests.js'
import { routeOf } from '../credentials/route.js'
import { ConnectorError } from '../errors.js'
import { stackOf, supervise } from '../stray-errors.js'
import type { Instance } from './instance.js'
import { type InstanceContextParts, instanceContext } from './instance-context.js'

const OPEN_LIMIT_MS = 60_000
const CLOSE_LIMIT_MS = 10_000
const MAX_PERSONAL = 500

type Config = Readonly<Record<string, unknown>>

/** What a connector's `open` made for one instance, one set of settings and one identity. */
interface Opened {
  key: string
  identity: Identity | undefined
  requests: Requests
  instance: Instance
  connector: Connector
  config: Config
  resource: Promise<unknown>
  ready?: Lease['ready']
  redact(text: string): string
  users: number
  onUnused?: () => void
}

/** The use of a resource by one call. It is not closed before `release`. */
export interface Lease {
  resource: Promise<unknown>
  /** The same without a wait, once it is open. */
  ready: { resource: unknown } | undefined
  release(): void
}

export interface ResourceParts extends InstanceContextParts {
  upstream: Upstream
  find(id: string): Instance | undefined
  /** `error` holds no secret. */
  onFault(instance: Instance, error: string): void
  /** A resource asks for its instance's operations to be read again, as long as `isOpen`. */
  refresh(
    instance: Instance,
    isOpen: () => boolean,
    userId: string | undefined,
  ): Promise<OperationChanges | undefined>
}

const notOpened = () =>
  new ConnectorError(
    'timeout',
    `The connector's "open" did not finish within ${OPEN_LIMIT_MS / 1000} s. The next call tries again.`,
  )

/** Takes out the secrets of an instance's settings, and those that an identity has sent. */
export function redactorFor(
  configs: ConfigService,
  { owner, connector }: Instance,
  identity?: Identity,
) {
  const redactor = new Redactor(configs)
  if (connector) redactor.read(owner, connector.config)
  return (text: string) => redactor.redact(text, identity?.secrets?.patterns())
}

/** Opens each instance's resource at its first call, and closes it when it is out of date. */
export class Resources {
  readonly #parts: ResourceParts
  readonly #current = new Map<string, Opened>()
  /** Those of single users, the least recently used first. */
  readonly #personal = new Set<Opened>()
  readonly #closing = new Set<Promise<void>>()

  constructor(parts: ResourceParts) {
    this.#parts = parts
  }

  lease(instance: Instance, connector: Connector, config: Config, identity?: Identity): Lease {
    const isPersonal = identity?.home.isPersonal
    const key = isPersonal ? `${instance.id} ${identity.holder}` : instance.id
    const kept = this.#current.get(key)
    const isFit =
      kept &&
      kept.identity === identity &&
      (kept.config === config || isDeepStrictEqual(kept.config, config))
    if (kept && !isFit) this.#retire(kept)
    const opened = isFit ? kept : this.#open(key, instance, connector, config, identity)
    opened.users++
    if (isPersonal) this.#touch(opened)
    // The settings may have changed while this call waited for its turn.
    if (!isFit) this.sweep()
    const release = () => {
      if (--opened.users === 0) opened.onUnused?.()
    }
    return { resource: opened.resource, ready: opened.ready, release }
  }

  /** Nothing, if this process has not opened the instance's resource. */
  async inspect(id: string): Promise<ResourceState | undefined> {
    const opened = this.#current.get(id)
    const told = await opened?.resource.then((each) => opened.connector.inspect?.(each), ignore)
    if (!opened || !told) return undefined
    return { state: opened.redact(told.state), log: told.log && opened.redact(told.log) }
  }

  /** Closes what belongs to an instance that is gone, disabled, sealed, disconnected or set differently. */
  sweep(): void {
    const { configs, find } = this.#parts
    for (const opened of this.#current.values()) {
      const instance = find(opened.instance.id)
      const isLive =
        instance && !instance.disabled && !configs.locked && opened.identity?.isConnected !== false
      const config = isLive && configs.read(instance.owner, opened.connector.config)
      if (config && isDeepStrictEqual(config, opened.config)) opened.config = config
      else this.#retire(opened)
    }
  }

  async close(): Promise<void> {
    for (const opened of this.#current.values()) this.#retire(opened)
    // An `open` or a `close` that hangs must not keep the server from stopping.
    const limit = new AbortController()
    await Promise.race([Promise.all(this.#closing), sleep(CLOSE_LIMIT_MS, undefined, limit)])
    limit.abort()
  }

  /** Logs a stray error of an instance's code. */
  reporter(instance: Instance, redact: (text: string) => string): (error: unknown) => void {
    return (error) => this.#parts.onFault(instance, redact(stackOf(error)))
  }

  #touch(opened: Opened): void {
    this.#personal.delete(opened)
    this.#personal.add(opened)
    const [oldest] = this.#personal
    if (oldest && this.#personal.size > MAX_PERSONAL) this.#retire(oldest)
  }

  #open(
    key: string,
    instance: Instance,
    connector: Connector,
    config: Config,
    identity?: Identity,
  ): Opened {
    const { configs, upstream } = this.#parts
    const isOpen = () => this.#current.get(key)?.resource === resource
    const requests = new Requests(upstream, routeOf(connector, config), identity)
    const redact = redactorFor(configs, instance, identity)
    const context: OpenContext = {
      ...instanceContext(this.#parts, instance, redact),
      config: identity?.config ?? config,
      fetch: (resource, init, limits) => requests.fetch(resource, init, limits),
      refresh: () => this.#parts.refresh(instance, isOpen, identity?.userId),
    }
    let opening: Promise<unknown>
    const open = () => {
      opening = (async () => connector.open?.(context))()
      return opening
    }
    const report = this.reporter(instance, redact)
    const resource = Promise.resolve(
      supervise(open, report, { ms: OPEN_LIMIT_MS, error: notOpened }),
    )
    const opened: Opened = {
      key,
      instance,
      connector,
      config,
      identity,
      requests,
      resource,
      redact,
      users: 0,
    }
    this.#current.set(key, opened)
    resource.then(
      (resource) => {
        opened.ready = { resource }
      },
      () => {
        // After a stray error or the time limit, it may open all the same.
        void opening.then((late) => this.#close(opened, late), ignore)
        // The next call tries again.
        this.#retire(opened)
      },
    )
    return opened
  }

  #retire(opened: Opened): void {
    const { key } = opened
    if (this.#current.get(key) !== opened) return
    this.#current.delete(key)
    this.#personal.delete(opened)
    const unused = new Promise<void>((resolve) => {
      opened.onUnused = resolve
      if (opened.users === 0) resolve()
    })
    const closing = unused
      .then(() => opened.resource.then((resource) => this.#close(opened, resource), ignore))
      .finally(() => {
        opened.requests.end(new ConnectorError('cancelled', 'The connection was closed.'))
        this.#closing.delete(closing)
      })
    this.#closing.add(closing)
  }

  async #close({ instance, connector, redact }: Opened, resource: unknown): Promise<void> {
    const close = async () => {
      try {
        await connector.close?.(resource)
      } catch (error) {
        this.#parts.onFault(instance, redact(errorMessage(error)))
      }
    }
    await Promise.resolve(supervise(close, this.reporter(instance, redact))).catch(ignore)
  }
}

function ignore(): void {}
