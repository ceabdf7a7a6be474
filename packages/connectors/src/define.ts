import { type FieldSchema, readFields } from '@keywick/configs'
import type { Typed } from '@keywick/support'
import type { TagSpec } from '@keywick/tags'
import { z } from 'zod'
import {
  type CheckContext,
  type Connector,
  DEFAULT_TIMEOUT_MS,
  type InstanceContext,
  type JsonSchema,
  type OpenContext,
  type Operation,
  type OperationContext,
  type ResourceState,
  type UpstreamSpec,
} from './connector.js'
import { ConnectorError } from './errors.js'

const MAX_TIMEOUT_MS = 86_400_000

type NoFields = z.ZodObject<Record<never, never>>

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
