import { invalidArgument } from '../core/errors.js'

export interface FlagDefinition {
  /** What its value is called in help. `N` is a whole number. A flag without one is a switch. */
  value?: string
  short?: string
  help: string
}

export const FLAGS = {
  words: { value: 'N', help: '12, 15, 18, 21 or 24 (default)' },
  dice: { help: 'Mix in 50 or more dice rolls' },
  cards: { help: 'Mix in 25 or more cards from a shuffled deck' },
  passphrase: { help: 'Ask for a BIP-39 passphrase' },
  'encrypt-to-self': { value: 'FILE', help: 'Also save it, encrypted to its own OpenPGP key' },
  fingerprint: { value: 'HEX', help: 'Refuse a seed with another fingerprint' },
  account: { value: 'N', help: 'Which key of this kind (default 0)' },
  public: { help: 'Print the public half only' },
  expire: { value: 'TIME', help: 'Such as 30d, 18m, 2y or never (default 1d)' },
  comment: { value: 'TEXT', help: "The key's comment" },
  coin: { value: 'NAME', help: 'bitcoin (default), bitcoin-taproot, bitcoin-legacy, ethereum' },
  descriptor: { help: 'Print an output descriptor, which tells a wallet the kind of address' },
  'output-dir': { value: 'DIR', help: 'Where the keys are saved' },
  force: { help: 'Replace files that exist' },
  threshold: { value: 'N', help: 'How many holders it takes to recover' },
  max: { value: 'N', help: 'How many holders there are' },
  'keys-per-shard': { value: 'N', help: 'Cards for each holder (default 1)' },
  'key-dir': { value: 'DIR', help: 'Give holders key files in this folder, not cards' },
  'card-holders': { value: 'N', help: 'With --key-dir: the first N holders still get cards' },
  output: { value: 'FILE', short: 'o', help: 'Save the shard file here, instead of printing it' },
  help: { short: 'h', help: 'Show help' },
  version: { help: 'Show the version' },
} as const satisfies Record<string, FlagDefinition>

export type FlagName = keyof typeof FLAGS

type ValueOf<Definition> = Definition extends { value: 'N' }
  ? number
  : Definition extends { value: string }
    ? string
    : boolean

export type Flags = { [Name in FlagName]?: ValueOf<(typeof FLAGS)[Name]> }

export function readFlag(name: FlagName, given: string | undefined): string | number | boolean {
  const { value }: FlagDefinition = FLAGS[name]
  if (!value && given !== undefined) throw invalidArgument(`--${name} takes no value.`)
  if (!value) return true
  if (!given) throw invalidArgument(`--${name} needs a value: --${name} ${value}`)
  if (value !== 'N') return given
  if (/^\d+$/.test(given.trim())) return Number(given)
  throw invalidArgument(`--${name} must be a whole number.`)
}
