import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { ConfigService } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import { errorMessage } from '@keywick/support'
import type { Connector, OperationChanges, ResourceState } from '../define.js'
import type { Instance } from './instance.js'

const CLOSE_LIMIT_MS = 10_000

type Config = Readonly<Record<string, unknown>>

/** What a connector's `open` made for one instance and one set of settings. */
interface Opened {
  instance: Instance
  connector: Connector
  config: Config
  resource: Promise<unknown>
  redactor: Redactor
  users: number
  onUnused?: () => void
}

/** The use of a resource by one call. It is not closed before `release`. */
export interface Lease {
  resource: Promise<unknown>
  release(): void
}

export interface ResourceParts {
  configs: ConfigService
  find(id: string): Instance | undefined
  /** `error` holds no secret. */
  onCloseError(instance: Instance, error: string): void
  /** A resource asks for its instance's operations to be read again, as long as `isOpen`. */
  refresh(instance: Instance, isOpen: () => boolean): Promise<OperationChanges | undefined>
}

/** Opens each instance's resource at its first call, and closes it when it is out of date. */
export class Resources {
  readonly #parts: ResourceParts
  readonly #current = new Map<string, Opened>()
  readonly #closing = new Set<Promise<void>>()

  constructor(parts: ResourceParts) {
    this.#parts = parts
  }

  lease(instance: Instance, connector: Connector, config: Config): Lease {
    const kept = this.#current.get(instance.id)
    const isFit = kept && (kept.config === config || isDeepStrictEqual(kept.config, config))
    if (kept && !isFit) this.#retire(kept)
    const opened = isFit ? kept : this.#open(instance, connector, config)
    opened.users++
    // The settings may have changed while this call waited for its turn.
    if (!isFit) this.sweep()
    const release = () => {
      if (--opened.users === 0) opened.onUnused?.()
    }
    return { resource: opened.resource, release }
  }

  /** Nothing, if this process has not opened the instance's resource. */
  async inspect(id: string): Promise<ResourceState | undefined> {
    const opened = this.#current.get(id)
    const told = await opened?.resource.then((each) => opened.connector.inspect?.(each), ignore)
    if (!opened || !told) return undefined
    const { redactor } = opened
    return { state: redactor.redact(told.state), log: told.log && redactor.redact(told.log) }
  }

  /** Closes what belongs to an instance that is gone, disabled, sealed or set differently. */
  sweep(): void {
    const { configs, find } = this.#parts
    for (const opened of this.#current.values()) {
      const instance = find(opened.instance.id)
      const isLive = instance && !instance.disabled && !configs.locked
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

  #open(instance: Instance, connector: Connector, config: Config): Opened {
    const isOpen = () => this.#current.get(instance.id)?.resource === resource
    const refresh = () => this.#parts.refresh(instance, isOpen)
    const resource: Promise<unknown> = (async () => connector.open?.({ config, refresh }))()
    const redactor = new Redactor(this.#parts.configs)
    redactor.read(instance.owner, connector.config)
    const opened: Opened = { instance, connector, config, resource, redactor, users: 0 }
    this.#current.set(instance.id, opened)
    // The next call tries again.
    resource.catch(() => this.#retire(opened))
    return opened
  }

  #retire(opened: Opened): void {
    const { instance, connector, redactor } = opened
    if (this.#current.get(instance.id) !== opened) return
    this.#current.delete(instance.id)
    const unused = new Promise<void>((resolve) => {
      opened.onUnused = resolve
      if (opened.users === 0) resolve()
    })
    const closing = unused
      .then(() => opened.resource.then((resource) => connector.close?.(resource), ignore))
      .then(ignore, (error) =>
        this.#parts.onCloseError(instance, redactor.redact(errorMessage(error))),
      )
      .finally(() => this.#closing.delete(closing))
    this.#closing.add(closing)
  }
}

function ignore(): void {}
