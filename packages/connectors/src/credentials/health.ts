import type { CredentialStore } from './credential-store.js'
import type { Instance } from './instance.js'
import type { Holder } from './stored.js'

const MUTE_MS = 3_600_000

/** An instance whose shared credential no longer works. `problem` holds no secret. */
export interface CredentialFailure {
  connectorId: string
  label: string
  problem: string
}

/** Who asked for what, to tell a dead credential from one path that always answers 401. */
export interface Evidence {
  identity: object
  path: string
}

/** Remembers which credentials are refused, and announces each instance's failure once. */
export class Health {
  /** Instances that are being tested. Whoever tests sees the result, so nothing is announced. */
  readonly watched = new Set<string>()
  readonly #store: CredentialStore
  readonly #announce: (failure: CredentialFailure) => void
  readonly #writing = new Map<string, Promise<void>>()
  readonly #lastRefusal = new Map<string, Evidence>()
  readonly #mutedUntil = new Map<string, number>()

  constructor(store: CredentialStore, announce: (failure: CredentialFailure) => void) {
    this.#store = store
    this.#announce = announce
  }

  problemOf(id: string, holder: Holder = 'health'): string | undefined {
    return this.#store.of(id).get(holder)?.problem ?? undefined
  }

  /** The instance's own credential has failed. */
  failed(instance: Instance, problem: string, evidence?: Evidence): void {
    const { id } = instance
    if (evidence) this.#lastRefusal.set(id, evidence)
    const isMuted = evidence && Date.now() < (this.#mutedUntil.get(id) ?? 0)
    const kind = isMuted || this.watched.has(id) ? 'noticed' : 'announced'
    const isNews = (known?: string) => known !== kind && known !== 'announced'
    if (!isNews(this.#store.of(id).get('health')?.kind)) return
    this.#inBackground(id, 'health', async () => {
      const isFirst = await this.#store.write(id, 'health', (row) =>
        isNews(row?.kind) ? { kind, problem } : undefined,
      )
      if (isFirst && kind === 'announced')
        this.#announce({ connectorId: id, label: instance.label, problem })
    })
  }

  worked(id: string, evidence?: Evidence): void {
    if (!this.problemOf(id)) return
    const refusal = this.#lastRefusal.get(id)
    this.#lastRefusal.delete(id)
    const isSameCredential = refusal && refusal.identity === evidence?.identity
    if (isSameCredential && refusal.path !== evidence?.path && !this.watched.has(id))
      this.#mutedUntil.set(id, Date.now() + MUTE_MS)
    this.#inBackground(id, 'health', () => this.#store.delete(id, 'health'))
  }

  /** Notes that one user's credential is refused, or with `null` that it works again. */
  mark(id: string, holder: Holder, connection: string, problem: string | null): void {
    if ((this.problemOf(id, holder) ?? null) === problem) return
    this.#inBackground(id, holder, () =>
      this.#store.write(id, holder, (row) =>
        row?.connection === connection ? { problem } : undefined,
      ),
    )
  }

  async settled(): Promise<void> {
    await Promise.all(this.#writing.values())
  }

  /** A call does not wait for it. If it fails or is passed over, the next answer brings it up again. */
  #inBackground(id: string, holder: Holder, write: () => Promise<unknown>): void {
    const key = `${id} ${holder}`
    if (this.#writing.has(key)) return
    const done = () => void this.#writing.delete(key)
    this.#writing.set(key, write().then(done, done))
  }
}
