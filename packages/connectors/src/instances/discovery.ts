import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { OperationChanges } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from './instance.js'
import type { InstanceStore } from './instance-store.js'
import { type PerformParts, perform } from './perform.js'
import { type FetchedDocument, supplyOperations } from './supply.js'

const SOURCE = 'its server'
const NOTICE_PAUSE_MS = 1000
/** Settings often come in several writes, and the first list is the only one that no admin reviews. */
const SETTLE_MS = 1000

export interface DiscoveryParts extends PerformParts {
  instances: InstanceStore
  onChanges: ((instance: Instance, changes: OperationChanges) => void) | undefined
}

/** One instance's readings, which take turns. */
interface Turns {
  running?: Promise<OperationChanges> | undefined
  /** Starts after `running`, for those who asked too late for that one. */
  next?: Promise<OperationChanges> | undefined
  noticed?: Promise<OperationChanges | undefined> | undefined
  noticedAt: number
  /** The settings with which the background last tried. */
  tried?: object
  triedAs?: string | undefined
}

/** Gets operations from the upstreams that list their own, and supplies them as a document. */
export class Discovery {
  readonly #parts: DiscoveryParts
  readonly #turns = new Map<string, Turns>()
  readonly #closed = new AbortController()
  #settling: NodeJS.Timeout | undefined

  constructor(parts: DiscoveryParts) {
    this.#parts = parts
    setMaxListeners(0, this.#closed.signal)
  }

  /** Where the identity is personal, it asks as `userId`, or else as the user who was asked last. */
  refresh({ id }: Instance, userId?: string): Promise<OperationChanges> {
    const turns = this.#turnsOf(id)
    const start = () => {
      turns.next = undefined
      turns.running = this.#read(id, userId).finally(() => {
        turns.running = undefined
      })
      return turns.running
    }
    if (turns.running) turns.next ??= turns.running.then(start, start)
    return turns.next ?? start()
  }

  /** For a call to an instance that has no operations yet. Gives the instance as it is then. */
  async first(instance: Instance, userId: string): Promise<Instance> {
    await (this.#turnsOf(instance.id).running ?? this.refresh(instance, userId))
    return this.#parts.instances.resolve(instance.id) ?? instance
  }

  /** However many notices an upstream sends, it is asked once a second. */
  onNotice(
    instance: Instance,
    isOpen: () => boolean,
    userId: string | undefined,
  ): Promise<OperationChanges | undefined> {
    // Users may be shown different lists, which must not take turns.
    const readBy = this.#parts.instances.resolve(instance.id)?.document?.readBy
    if (userId !== undefined && userId !== readBy) return Promise.resolve(undefined)
    const turns = this.#turnsOf(instance.id)
    const pause = Math.max(0, turns.noticedAt + NOTICE_PAUSE_MS - performance.now())
    turns.noticed ??= sleep(pause, undefined, { signal: this.#closed.signal })
      .then(() => {
        Object.assign(turns, { noticed: undefined, noticedAt: performance.now() })
        return isOpen() ? this.refresh(instance) : undefined
      })
      .catch(() => undefined)
    return turns.noticed
  }

  watch(): void {
    if (this.#settling) return
    this.#settling = setTimeout(() => this.#discoverNew(), SETTLE_MS).unref()
    this.#discoverNew()
  }

  followChange(): void {
    this.#settling?.refresh()
  }

  async close(): Promise<void> {
    clearTimeout(this.#settling)
    this.#closed.abort(new ConnectorError('cancelled', 'The server stopped.'))
    await Promise.allSettled([...this.#turns.values()].map(({ running }) => running))
  }

  #turnsOf(id: string): Turns {
    const turns = this.#turns.get(id) ?? { noticedAt: -NOTICE_PAUSE_MS }
    this.#turns.set(id, turns)
    return turns
  }

  #discoverNew(): void {
    const { instances, configs, keyring } = this.#parts
    for (const instance of configs.locked ? [] : instances.list()) {
      const { id, owner, connector, document, disabled } = instance
      if (document || disabled || !connector?.documentReader?.discover) continue
      const config = configs.read(owner, connector.config)
      const turns = this.#turnsOf(id)
      // A failure shows in the console, and the schedule and each call try again.
      const triedAs = keyring.anyUserOf(instance) ?? keyring.store.of(id).get('shared')?.connection
      if (turns.tried !== config || turns.triedAs !== triedAs)
        this.refresh(instance).catch(() => {})
      Object.assign(turns, { tried: config, triedAs })
    }
  }

  /** Asks for the list, and stores nothing. */
  async fetch(
    id: string,
    asker?: string,
  ): Promise<FetchedDocument & { userId: string | undefined }> {
    const { instances, keyring } = this.#parts
    const instance = instances.resolve(id)
    const reader = instance?.connector?.documentReader
    const discover = reader?.discover?.bind(reader)
    if (!instance || !reader || !discover) {
      const subject = instance ? `"${instance.label}"` : 'It'
      throw new ConnectorError(
        'invalid_document',
        `${subject} has no server that lists its operations.`,
      )
    }
    const userId = keyring.homeOf(instance)?.isPersonal
      ? (asker ?? (instance.document ? instance.document.readBy : keyring.anyUserOf(instance)))
      : undefined
    const text = await perform(
      this.#parts,
      { instance, userId, closed: this.#closed.signal },
      discover,
    )
    return { source: SOURCE, compiled: await reader.compile(text, SOURCE), userId }
  }

  async #read(id: string, asker: string | undefined): Promise<OperationChanges> {
    const { instances, onChanges } = this.#parts
    const { source, compiled, userId } = await this.fetch(id, asker)
    // Another process may have stored a list meanwhile, so this may no longer be the first.
    const current = instances.resolve(id)
    if (!current) return { added: [], changed: [], removed: [] }
    const changes = await supplyOperations(this.#parts, current, source, compiled, userId)
    if (current.document && Object.values(changes).flat().length > 0) onChanges?.(current, changes)
    return changes
  }
}
