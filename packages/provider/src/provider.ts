import type { DeriveContext, GivenValues, ProviderContext } from './context.js'
import type { Params } from './params.js'

/** The outcome of an enrolment. */
export interface Enrollment {
  /** 32 bytes, which the caller wipes. */
  secret: Uint8Array
  params: Params
  /** A secret that the person must write down, such as a recovery code. It is shown once. */
  reveal?: { label: string; value: string }
}

/** A setting that can be chosen at enrolment. */
export interface EnrollOption {
  /** Its name in `context.options`. */
  key: string
  label: string
  description: string
  /** The allowed values, in the order in which they are offered. */
  values: readonly string[]
  default: string
  /** A line of help for each value. */
  valueHelp?: Readonly<Record<string, string>>
  /** `values` are only suggestions, and the provider checks what it gets in `checkOptions`. */
  open?: boolean
}

/** What a provider can see on this machine. */
export interface Inspection {
  /** Whether an enrolment could succeed now. */
  available: boolean
  /** One line for each device or key, or the cause and the fix when there is none. */
  findings: string[]
}

/**
 * A source of one repeatable 32-byte secret. It talks to people only through its context, never
 * through the terminal, and throws `ProviderError`. Run it with `enrollSecret` and `deriveSecret`.
 */
export interface Provider {
  /** The name stored in profiles, such as `passphrase`. */
  readonly type: string
  /** One line for a menu. */
  readonly description: string
  /** Makes a new secret, and the params from which `derive` gets it again. */
  enroll(context: ProviderContext): Promise<Enrollment>
  /** Gets the enrolled secret again. */
  derive(params: Params, context: DeriveContext): Promise<Uint8Array>

  /** The secret is gone for good when a device is lost. */
  readonly hardware?: boolean
  /**
   * Milliseconds that `enroll` and `derive` may take. The clock stops during a question and starts
   * afresh after it. Without this there is no limit.
   */
  readonly timeoutMs?: number
  readonly options?: readonly EnrollOption[]
  /** Throws `invalid_option` for values that `options` alone cannot rule out. Does no I/O. */
  checkOptions?(options: Params): void
  /** A warning about a choice of options that is allowed but risky. */
  warning?(options: Params): string | undefined
  /** Throws `invalid_params` for params that must stop a profile from being used. Does no I/O. */
  checkParams?(params: Params): void
  /** Runs before the clock starts, to find the device and ask for its PIN. `derive` is given the result. */
  preDerive?(params: Params, context: DeriveContext): Promise<GivenValues>
  /** Whether `derive` needs no person: no question, no touch. Without this, it needs one. */
  unattended?(params: Params): boolean | Promise<boolean>
  /** Tries as much of an enrolment as it can while asking and changing nothing. */
  inspect?(signal: AbortSignal): Promise<Inspection>
}
