/** What is left of a type after a call, which carries its result as JSON. */
export type AsJson<Value> = unknown extends Value
  ? Value
  : Value extends Blob
    ? File
    : Value extends { toJSON(): infer Json }
      ? Json
      : Value extends bigint
        ? string
        : Value extends readonly unknown[]
          ? { [Index in keyof Value]: AsJson<Value[Index]> }
          : Value extends ReadonlySet<infer Item>
            ? AsJson<Item>[]
            : Value extends ReadonlyMap<infer Key, infer Item>
              ? Key extends object
                ? [AsJson<Key>, AsJson<Item>][]
                : Record<string, AsJson<Item>>
              : Value extends object
                ? { [Key in keyof Value]: AsJson<Value[Key]> }
                : Value

/** Carries types, and never has a value. The second member keeps all carriers assignable to each other. */
export interface Typed<Types> {
  readonly types?: [Types] | unknown[]
}

type TypesOf<Operation> =
  Operation extends Typed<infer Types>
    ? Types extends { input: unknown; result: unknown }
      ? Types
      : { input: unknown; result: unknown }
    : never

type ResultOf<Result> = Result extends void ? null : AsJson<Result>

type ParamsOf<Input> = Record<never, never> extends Input ? [params?: Input] : [params: Input]

/**
 * Calls an operation, with every check and an entry in the audit log. It resolves to the operation's
 * value, and throws an error with a `code`.
 */
export interface CallConnector {
  /** By the connector's own object, which types `params` and the result. It must have one instance. */
  <Operations, Key extends keyof Operations & string>(
    connector: { readonly key: string } & Typed<Operations>,
    operation: Key,
    ...params: ParamsOf<TypesOf<Operations[Key]>['input']>
  ): Promise<ResultOf<Awaited<TypesOf<Operations[Key]>['result']>>>
  /** By `conn:<id>/<operation>`. The prefix may be left out, and a key stands for its only instance. */
  (toolId: string, params?: unknown): Promise<unknown>
}
