// A checked connector, and what its code is given. `define.ts` makes one from what an author writes.
import type { FieldSchema, ModuleState } from '@keywick/configs'
import type { Actor, TagSpec } from '@keywick/tags'

export const DEFAULT_TIMEOUT_MS = 300_000

/** A JSON Schema. A node with `secret: true` marks a secret input. */
export type JsonSchema = Readonly<Record<string, unknown>>

/** The position of an operation's switch. With `ask`, each call waits for an admin's approval. */
export type OperationState = 'on' | 'ask' | 'off'

/** The part of what `run` receives that needs no app, and that a test can make by hand. */
export interface OperationContext<
  Input = Record<string, unknown>,
  Config = Record<string, unknown>,
> {
  /** Validated, with `wick_enc_` tokens replaced by their plaintext. */
  readonly input: Input
  /** This instance's current settings. */
  readonly config: Readonly<Config>
  /** What the connector's `open` made for this instance. */
  readonly resource?: unknown
  /** Who is calling. */
  readonly user: Actor
  /** Aborts when the caller goes away, the time limit passes or the call ends. */
  readonly signal: AbortSignal
  /** `fetch`, bound to `signal`, to 30 s a request and to 10 MiB a response. */
  readonly fetch: typeof fetch
  /** Tells the caller how far the work is. */
  readonly progress: (done: number, total?: number, message?: string) => void
  /**
   * Turns a value into a `wick_enc_` token that only this user can spend. Wherever else the value
   * shows in this call's output, it is replaced too.
   */
  readonly mask: (value: string) => string
}

/** What all of a connector's code is given for its instance. */
export interface InstanceContext {
  /** What the instance remembers, for all its users together. It goes when the instance goes. */
  readonly state: ModuleState
  /** Writes a line to the server's log, without secrets. */
  readonly log: (message: string) => void
}

/** What a new document did to an instance's operations, by their keys. */
export interface OperationChanges {
  added: string[]
  /** With another key, route, description or input. `was` is the earlier key of a renamed one. */
  changed: { key: string; was?: string }[]
  removed: string[]
}

/** What a connector's `open` receives. */
export interface OpenContext<Config = Record<string, unknown>> extends InstanceContext {
  readonly config: Readonly<Config>
  /**
   * Has the operations of a connector that discovers them read again, at most once a second. It
   * gives what has changed, or nothing if they could not be read.
   */
  readonly refresh: () => Promise<OperationChanges | undefined>
  /**
   * As an operation's `fetch`, with the same credential, but it lasts until `close`. A third argument
   * changes the limits of one request; `Infinity` lifts one, for a stream.
   */
  readonly fetch: (
    resource: Parameters<typeof fetch>[0],
    init?: RequestInit,
    limits?: { timeoutMs?: number; maxBytes?: number },
  ) => Promise<Response>
}

/** What a connector's `check` receives. */
export interface CheckContext<Config = Record<string, unknown>, Resource = unknown>
  extends InstanceContext {
  readonly config: Readonly<Config>
  readonly resource: Resource
  readonly fetch: typeof fetch
  readonly signal: AbortSignal
  /** Those that are switched on. */
  readonly operations: readonly Operation[]
}

/** What a connector with `upstreamSettings` says about its upstream. */
export interface UpstreamSpec<Config = Record<string, unknown>> {
  /** Credentials go only to its origin. Default: the setting `baseUrl` or `url`, or the only URL. */
  url?(config: Readonly<Config>): string | undefined
  /**
   * The setting whose value the operations send as the key. With a personal identity they find the
   * user's own key there. Without one, that key is sent as a bearer token.
   */
  readonly keySetting?: string
  /** The settings that say how that key is sent, which the console asks for with it. */
  readonly keyOptions?: readonly string[]
  /** The upstream names its own OAuth provider, as an MCP server does, and this app registers there. */
  readonly discoversOAuth?: boolean
}

/** How an instance's resource is doing, for an admin. */
export interface ResourceState {
  /** A sentence. */
  state: string
  /** Its latest output. */
  log?: string | undefined
}

/** The HTTP request that an input stands for, as rules judge it. */
export interface RequestOutline {
  method: string
  /** Below the base URL, decoded and normalised. */
  path: string
  /** A list where a name stands several times. */
  query: Record<string, string | string[]>
  /** As the upstream will read it: JSON or a form that was given as text is a structure here. */
  body?: unknown
  /**
   * Parameters that are sent and are no input, though a server may take one for an input.
   * @internal
   */
  undeclared?: Record<string, string>
}

type Values = Readonly<Record<string, unknown>>

/** A checked operation. */
export interface Operation {
  readonly key: string
  readonly name: string
  readonly description: string
  readonly destructive: boolean
  readonly readOnly?: boolean
  readonly timeoutMs: number
  /** What an operation from a document calls, such as `GET /pets/{id}`. */
  readonly route?: string
  readonly input: FieldSchema
  /** `input` as an LLM sees it. */
  readonly inputSchema: JsonSchema
  /** What else decides what it does, such as its statement. A change to it is a change to the operation. */
  readonly definition?: Readonly<Record<string, unknown>>
  /** Why an operation that starts on should perhaps be off. */
  readonly caution?: string | undefined
  run(context: OperationContext): unknown
  /** For an operation that sends one HTTP request: which, given a valid input. */
  request?(input: Values, config: Values): RequestOutline
  /**
   * Puts an input into the one form that is checked, logged and sent. It runs before tokens are
   * opened, and adds to `notes` what it leaves out.
   * @internal
   */
  normalise?(input: Values, config: Values, notes: string[]): Values
  /**
   * Its code is ours and leaves no work behind, so its calls are spared the tracking of stray errors.
   * @internal
   */
  readonly isTidy?: boolean
  /**
   * What checks an input instead of `input`, under some settings.
   * @internal
   */
  checkerFor?(config: Values): FieldSchema
  /**
   * The keys of other operations whose route a valid input spells.
   * @internal
   */
  twinsFor?(input: Values): string[] | undefined
  /** The same without the inputs that fill a header, query parameter or cookie that an admin has fixed. */
  without?(isFixed: (place: string, name: string) => boolean): Operation | undefined
}

/** A part of a document that is left out, or that works only in part. */
export interface DocumentNote {
  /** Such as `POST /pets`. */
  readonly where: string
  readonly problem: string
  /** The operation cannot be called at all. */
  readonly skipped: boolean
}

/** How a connector gets its operations from a document that each instance is given. */
export interface DocumentReader {
  /** An instance without a document has the connector's own operations. */
  readonly optional?: boolean
  /** Tells an admin what to import. */
  readonly format?: string
  /**
   * Gets the document's text from the upstream itself, so that no admin imports one. It runs at the
   * first use, on a schedule and at each refresh. `redact` takes the instance's secrets out of a text.
   */
  discover?(context: {
    config: Readonly<Record<string, unknown>>
    resource: unknown
    signal: AbortSignal
    redact: (text: string) => string
  }): Promise<string>
  /** Checks a document, and boils it down to `content`, which is stored as JSON. */
  compile(
    text: string,
    source: string,
    options?: {
      /** The parts to take, such as tags or paths. Default: all. */
      only?: readonly string[] | undefined
      /** The text of a file beside a local document, by its relative path. */
      readNeighbour?: ((path: string) => Promise<string | undefined>) | undefined
    },
  ): Promise<{
    title: string
    server?: string | undefined
    notes: DocumentNote[]
    content: unknown
    keyPlace?: { type: string; name?: string } | undefined
    /** OAuth settings by key, which an instance that names no provider takes. */
    oauthSettings?: Record<string, string> | undefined
    /** The fields of its results that it marks as secret. They are proposed for removal. */
    passwordFields?: string[] | undefined
    /** Why it must not be used, although it could be read. */
    refusal?: string | undefined
  }>
  operations(content: unknown): Promise<Operation[]>
  /**
   * Adds the connector's own credential to the request for a document in its upstream's origin.
   * @internal
   */
  authorize?(
    request: { url: URL; headers: Record<string, string> },
    config: Values,
    operations: readonly Operation[],
  ): Promise<void>
  /**
   * Where the switch of a new or changed operation starts. With no answer, a new one has its default
   * and a changed one stays as it is. One that an admin has switched off stays off.
   */
  initialState?(context: {
    operation: Operation
    change: 'added' | 'changed'
    /** The instance had no document before. */
    isFirst: boolean
    config: Readonly<Record<string, unknown>>
  }): OperationState | undefined
}

/** A checked connector, ready to be registered. */
export interface Connector {
  readonly key: string
  readonly name: string
  readonly description: string
  describeInstance?(config: Readonly<Record<string, unknown>>): string | undefined
  readonly icon: string
  readonly config: FieldSchema
  readonly defaultTags: readonly TagSpec[]
  open?(context: OpenContext): unknown
  close?(resource: unknown): unknown
  inspect?(resource: unknown): ResourceState
  readonly upstream?: UpstreamSpec | undefined
  check?(context: CheckContext): unknown
  readonly operations: ReadonlyMap<string, Operation>
  /** Present when the operations come from each instance's document instead. */
  readonly documentReader?: DocumentReader
}
