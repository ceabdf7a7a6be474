import type { Params } from './params.js'

/** Answers known in advance. A provider asks only for what is missing, and never retries these. */
export interface GivenValues {
  /** A passphrase, a recovery code, or the passphrase of an SSH key. */
  passphrase?: string
  /** The PIN of a security key or a smart card. */
  pin?: string
  /** Which device: a FIDO2 path, a PIV serial number or reader name, or a TPM path. */
  device?: string
  /** A PIV management key, in hex. */
  managementKey?: string
  /** The person has already agreed to destroy the key in a PIV slot. */
  overwrite?: boolean
  /** The path of an SSH private key. */
  keyPath?: string
  /** Which key of an SSH agent, as `SHA256:…`. */
  fingerprint?: string
}

/** A question that is answered with one line. */
export interface Question {
  label: string
  /** Shown dimmed beside the label, such as `2 tries left`. */
  hint?: string
  /** What an empty answer means, which otherwise skips. Say so in `hint`. */
  fallback?: string
}

/** One entry of a menu. */
export interface Choice<Value> {
  label: string
  value: Value
}

/** The profile that a new entry is to join. */
export interface EnrollTarget {
  /** The params of its other entries of this type, so that one device is not enrolled twice. */
  readonly siblings: readonly Params[]
  /** Whether this SSH key comes from the profile itself, and so could never help to open it. */
  derivesSshKey(key: { fingerprint: string; comment?: string }): Promise<boolean>
}

/**
 * A provider's whole view of the outside. A question rejects with `skipped` on Esc or an empty
 * answer, and with `needs_input` when there is nobody to ask: let both pass through.
 */
export interface ProviderContext {
  /** The id of this entry in the profile. */
  readonly id: string
  /** Aborts on timeout, Esc and cancellation. Stop the device, clean up and throw. */
  readonly signal: AbortSignal
  /** The enrolment options, checked and with defaults filled in. */
  readonly options: Params
  readonly given: Readonly<GivenValues>
  /** At an enrolment into a profile. */
  readonly target?: EnrollTarget
  /** A person answers live, so a wrong answer may be asked for again. False for piped answers. */
  readonly interactive: boolean
  /** Asks without showing the answer. */
  askSecret(question: Question): Promise<string>
  askLine(question: Question): Promise<string>
  /** Lets the person pick. A single choice is taken without asking. */
  choose<Value>(label: string, choices: readonly Choice<Value>[]): Promise<Value>
  /** Shows `warning`, and resolves only if the person types `word`. Anything else is `skipped`. */
  confirm(request: { warning: string; word: string }): Promise<void>
  /** Leaves a line of information. */
  progress(message: string): void
  /** Leaves a line with an address to open. */
  link(label: string, url: string): void
  /**
   * Says what the person must do now, such as `touch your security key`. It is shown with the
   * countdown until the next question or the end, and Esc aborts `signal` meanwhile.
   */
  waiting(message: string, detail?: string): void
}

/** The context of an unlock. */
export interface DeriveContext extends ProviderContext {
  /** Whether a candidate is the enrolled secret. Always true when the caller cannot tell. */
  accepts(secret: Uint8Array): boolean
  /** Says why this entry would be safer enrolled anew. `cryptkey verify` shows it. */
  adviseRenewal?(reason: string): void
}

/** A wait for the person, as a front end sees it. */
export interface Wait {
  message: string
  detail?: string
  /** When the time limit ends, in `Date.now()` milliseconds. */
  deadline?: number
  /** Gives up on this provider. */
  skip(): void
}

/** The front end behind a context: a terminal, a web page or a script. */
export interface Interaction {
  /** A person answers live. */
  interactive?: boolean
  /** Resolves with the answer, or with `undefined` when the person skips. */
  ask?(question: Question & { secret: boolean; signal: AbortSignal }): Promise<string | undefined>
  /** Shows a line that the next question makes no sense without, even in a quiet mode. */
  explain?(message: string): void
  progress?(message: string): void
  link?(label: string, url: string): void
  /** Starts showing a wait, and returns the function that stops showing it. */
  waiting?(wait: Wait): () => void
}
