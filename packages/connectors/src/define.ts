import { type FieldSchema, type ModuleState, readFields } from '@keywick/configs'
import type { Typed } from '@keywick/support'
import type { Actor, TagSpec } from '@keywick/tags'
import { z } from 'zod'
import { ConnectorError } from './errors.js'

export const DEFAULT_TIMEOUT_MS = 300_000
const MAX_TIMEOUT_MS = 86_400_000

/** A JSON Schema. A node with `secret: true` marks a secret input. */
export type JsonSchema = Readonly<Record<string, unknown>>

/** The position of an operation's switch. With `ask`, each call waits for an admin's approval. */
export type OperationState = 'on' | 'ask' | 'off'

type NoFields = z.ZodObject<Record<never, never>>

/** The part of {@link OperationRunContext} that needs no app, and that a test can make by hand. */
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

/** What an operation's `run` receives. */
export type OperationRunContext<
  Input = Record<string, unknown>,
  Config = Record<string, unknown>,
  Resource = never,
> = OperationContext<Input, Config> & InstanceContext & WithResource<Resource>

type WithResource<Resource> = [Resource] extends [never] ? unknown : { readonly resource: Resource }

/** One thing that a connector can do, as its author writes it. */
export interface OperationSpec<
  Input extends FieldSchema,
  Config,
  Resource = never,
  Result = unknown,
> {
  /** For people. Default: made from the operation's key. */
  name?: string
  /** Tells an LLM when to use it. */
  description: string
  input?: Input
  /** It changes or deletes something, so it stays off until an admin turns it on. */
  destructive?: boolean
  /** It changes nothing, so a client or a token that may only read can call it. */
  readOnly?: boolean
  /** Default five minutes. */
  timeoutMs?: number
  /** Returns anything that JSON can hold, with a `File` or `Blob` wherever it has an image or a file. A thrown error's message goes to the caller. */
  run(context: OperationRunContext<z.output<Input>, Config, Resource>): Result
}

/** The `op` of `operations: (op) => …`. It ties `input` and `config` to `run`. */
export type OperationBuilder<Config, Resource = never> = <
  Input extends FieldSchema = NoFields,
  Result = unknown,
>(
  spec: OperationSpec<Input, Config, Resource, Result>,
) => OperationSpec<FieldSchema, Config, Resource> & Typed<{ input: z.input<Input>; result: Result }>

type OperationSpecs<Config extends FieldSchema, Resource> = Record<
  string,
  OperationSpec<FieldSchema, z.output<Config>, Resource>
>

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

/** A connector, as its author writes it. */
export interface ConnectorSpec<
  Config extends FieldSchema,
  Resource = never,
  Operations extends OperationSpecs<Config, Resource> = OperationSpecs<Config, Resource>,
> {
  /** Lower-case letters, digits, `-` and `_`. Stored rows refer to it, so never change it. */
  key: string
  name: string
  /** Tells an LLM what the system behind it is. */
  description?: string
  /** Adds what is special about one instance to `description`. If it throws, nothing is added. */
  describeInstance?(config: Partial<z.output<Config>>): string | undefined
  /** An emoji for the console. */
  icon?: string
  /** The settings of each instance. */
  config?: Config
  /** Put on each new instance. */
  defaultTags?: readonly TagSpec[]
  /**
   * Makes what an instance's calls share, such as a pool or a client. It runs at the first call, and
   * `run` gets the result as `resource`. Write it above `operations`, so that its type is known there.
   */
  open?(context: OpenContext<z.output<Config>>): Resource | Promise<Resource>
  /** Ends it, once no call uses it: at a change of settings, when the instance goes, and at stop. */
  close?(resource: Resource): unknown
  /** What the console shows of it. Secrets are redacted from that. */
  inspect?(resource: Resource): ResourceState
  upstream?: UpstreamSpec<z.output<Config>>
  /**
   * Tests the connection without changing anything, and throws if it does not work. It may return a
   * sentence about what it found. Default: `open`, or else a GET of the upstream's address.
   */
  check?(context: CheckContext<z.output<Config>, Resource>): unknown
  operations(op: OperationBuilder<z.output<Config>, Resource>): Operations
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

/** A connector that still knows the types of its operations, for `call`. */
export interface TypedConnector<Operations> extends Connector, Typed<Operations> {}

function check(condition: unknown, message: string): void {
  if (!condition) throw new ConnectorError('invalid_definition', message)
}

/** How a caller writes what JSON has no type for. */
const AS_TEXT: Record<string, object> = {
  date: { type: 'string', format: 'date-time' },
  bigint: { type: 'string', pattern: '^-?\\d+$' },
}

function toJsonSchema(input: FieldSchema): JsonSchema {
  const { $schema: _, ...schema } = z.toJSONSchema(input, {
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      Object.assign(jsonSchema, AS_TEXT[zodSchema._zod.def.type])
      if (jsonSchema.secret) jsonSchema.secret = true
    },
  })
  // `secret` can stand where JSON Schema does not look, such as the far side of a pipe.
  for (const { name, secret, widget } of readFields(input)) {
    const property = schema.properties?.[name]
    if (secret && widget !== 'json' && typeof property === 'object') property.secret = true
  }
  return schema
}

function toOperation(connector: string, key: string, spec: OperationSpec<FieldSchema, never>) {
  const where = `The operation "${key}" of "${connector}"`
  const { input = z.object({}), timeoutMs = DEFAULT_TIMEOUT_MS } = spec
  check(/^[\w.-]{1,128}$/.test(key), `${where} needs a key of letters, digits, "_", "-" and ".".`)
  check(typeof spec.run === 'function', `${where} needs a run function.`)
  check(spec.description?.trim(), `${where} needs a description.`)
  check(timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS, `${where} needs a timeoutMs of up to a day.`)
  check(!(spec.readOnly && spec.destructive), `${where} cannot be both readOnly and destructive.`)
  readFields(input)
  let inputSchema: JsonSchema | undefined
  const operation: Operation = {
    key,
    name: spec.name ?? key.replace(/[_-]+/g, ' ').replace(/^./, (first) => first.toUpperCase()),
    description: spec.description,
    destructive: spec.destructive ?? false,
    readOnly: spec.readOnly ?? false,
    timeoutMs,
    input,
    get inputSchema() {
      inputSchema ??= toJsonSchema(input)
      return inputSchema
    },
    run: (context) => spec.run(context as OperationRunContext<Record<string, unknown>, never>),
  }
  return operation
}

/** Declares an API for LLMs. The types of `config` and `input` follow from their schemas. */
export function defineConnector<
  Config extends FieldSchema = NoFields,
  Resource = never,
  Operations extends OperationSpecs<Config, Resource> = OperationSpecs<Config, Resource>,
>(spec: ConnectorSpec<Config, Resource, Operations>): TypedConnector<Operations> {
  const { key, name, config = z.object({}) } = spec
  check(
    typeof key === 'string' && /^[a-z\d][a-z\d_-]{0,63}$/.test(key),
    `The connector key "${key}" must be up to 64 lower-case letters, digits, "-" and "_".`,
  )
  check(name?.trim(), `The connector "${key}" needs a name.`)
  readFields(config)
  const specs = Object.entries(spec.operations((operation) => operation as never)) as [
    string,
    OperationSpec<FieldSchema, never>,
  ][]
  return {
    key,
    name,
    description: spec.description ?? '',
    describeInstance: spec.describeInstance,
    icon: spec.icon ?? '🔌',
    config,
    defaultTags: spec.defaultTags ?? [],
    open: spec.open,
    close: spec.close,
    inspect: spec.inspect,
    upstream: spec.upstream,
    check: spec.check,
    operations: new Map(specs.map(([opKey, each]) => [opKey, toOperation(key, opKey, each)])),
  }
}
