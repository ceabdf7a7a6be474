import { invalidArgument } from '../errors.js'

/** One flag. It takes a value if it has a name for one. */
export interface FlagDefinition {
  help: string
  short?: string
  value?: string
  repeats?: true
  /** Turns the text into the value, or gives `undefined` for a text that is not `expected`. */
  parse?(text: string): unknown
  expected?: string
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }
const MAX_TIMEOUT_MS = 24 * 3_600_000

function milliseconds(text: string): number | undefined {
  let total = 0
  const rest = text
    .toLowerCase()
    .replace(/(\d{1,9}(?:\.\d+)?) ?(ms|s|m|h|$)/g, (_, amount, unit) => {
      total += Number(amount) * (UNIT_MS[unit] ?? 1000)
      return ''
    })
  return text && !rest && total <= MAX_TIMEOUT_MS ? Math.ceil(total) : undefined
}

const wholeNumber = (text: string) => (/^\d+$/.test(text) ? Number(text) : undefined)

function deviceChoice(text: string) {
  const [, provider, device] = /^([^=]+?)\s*=\s*(.+)$/.exec(text) ?? []
  return provider && device ? { provider, device } : undefined
}

const oneOf = <const Value extends string>(...values: Value[]) => ({
  parse: (text: string) => values.find((value) => value === text.toLowerCase()),
  expected: `one of: ${values.join(', ')}`,
})

export const FLAGS = {
  threshold: {
    short: 't',
    value: 'count',
    parse: wholeNumber,
    expected: 'a whole number',
    help: 'how many providers an unlock needs (at first 2)',
  },
  add: { short: 'a', value: 'type[:id]', repeats: true, help: 'enrol a provider' },
  keep: { value: 'type[:id]', repeats: true, help: 'keep only these providers' },
  remove: { value: 'type[:id]', repeats: true, help: 'drop a provider' },
  force: { help: 'replace an existing profile, keeping a backup' },
  'no-backup': { help: 'write no .bak file' },
  'argon-time': { value: 'passes', help: 'Argon2id passes (default 3)' },
  'argon-memory': { value: 'KiB', help: 'Argon2id memory (default 262144: 256 MiB)' },
  'argon-threads': { value: 'count', help: 'Argon2id lanes (default 4)' },
  'fido2-uv': {
    value: 'mode',
    ...oneOf('discouraged', 'preferred', 'required'),
    help: 'discouraged, preferred (default) or required',
  },
  'piv-slot': { value: 'slot', help: '9d (default), 9a, 9e, or 82 to 85' },
  'piv-touch': { value: 'policy', help: 'never (default), always or cached' },
  'piv-mode': { value: 'mode', help: 'use-existing (default) or overwrite' },
  raw: { help: 'the 32 bytes, in place of hex' },
  base64: { help: 'Base64, in place of hex' },
  age: { help: 'an age identity; its recipient goes to stderr' },
  'age-recipient': { help: 'only the age recipient' },
  ed25519: { help: 'an OpenSSH key; its public line goes to stderr' },
  format: {
    value: 'name',
    ...oneOf('hex', 'raw', 'base64', 'age', 'age-recipient', 'ed25519'),
    help: 'any of the above, by name',
  },
  use: { value: 'label', help: 'a separate key for this purpose' },
  env: { short: 'e', value: 'variable', help: 'give the key in a variable, not on stdin' },
  provider: { value: 'type[:id]', repeats: true, help: 'try only these providers' },
  skip: { value: 'type[:id]', repeats: true, help: 'do not try these providers' },
  device: {
    value: 'type[:id]=name',
    repeats: true,
    parse: deviceChoice,
    expected: 'a provider and its device, such as piv=12345678 or fido2:spare=/dev/hidraw3',
    help: 'use this device, as doctor names it',
  },
  quiet: { short: 'q', help: 'no status lines' },
  timeout: {
    value: 'time',
    parse: milliseconds,
    expected: 'a time such as 45s, 2m or 1m30s, up to 24h',
    help: 'the wait for a device or browser, such as 45s',
  },
  'no-tui': { help: 'plain lines; answers piped to stdin are used' },
  json: { help: 'print JSON' },
  'config-dir': { value: 'dir', help: 'the folder of profiles (or CRYPTKEY_CONFIG_DIR)' },
  version: { short: 'v', help: 'print the version' },
  help: { short: 'h', help: 'print this help' },
} as const satisfies Record<string, FlagDefinition>

export type FlagName = keyof typeof FLAGS

type ValueOf<Definition> = Definition extends { parse(text: string): infer Parsed }
  ? NonNullable<Parsed>
  : Definition extends { value: string }
    ? string
    : true

type ValuesOf<Definition> = Definition extends { repeats: true }
  ? ValueOf<Definition>[]
  : ValueOf<Definition>

/** The flags that were given, as parsed. */
export type Flags = { [Name in FlagName]?: ValuesOf<(typeof FLAGS)[Name]> }

/** Adds one flag of the command line to `flags`. */
export function applyFlag(
  flags: Record<string, unknown>,
  name: FlagName,
  text: string | undefined,
): void {
  const { value, repeats, parse, expected }: FlagDefinition = FLAGS[name]
  if (!value && text !== undefined) throw invalidArgument(`--${name} takes no value.`)
  if (value && text === undefined)
    throw invalidArgument(`--${name} needs a value: --${name} <${value}>`)
  const parsed = text === undefined ? true : parse ? parse(text.trim()) : text
  if (parsed === undefined) throw invalidArgument(`--${name} must be ${expected}.`)
  flags[name] = repeats ? [...((flags[name] as unknown[] | undefined) ?? []), parsed] : parsed
}
