import { isRecord, printable } from '@keywick/support'
import { parse, TomlError } from 'smol-toml'
import type { KeySource } from '../core/derivation.js'
import { KeyforkError } from '../core/errors.js'
import { type Coin, type DerivedKey, deriveAge, deriveSsh, deriveWallet } from './formats.js'

const MAX_KEYS = 256
const OWN_FIELDS = {
  openpgp: ['user_id', 'expire'],
  ssh: ['comment'],
  age: [],
  wallet: ['coin', 'descriptor'],
}

/** One key, as the command line or a config file describes it. */
export interface KeyDescription {
  type: keyof typeof OWN_FIELDS
  account?: number
  userId?: string
  expire?: string
  comment?: string
  coin?: string
  descriptor?: boolean
}

export const coinOf = ({ coin = 'bitcoin' }: KeyDescription) => coin.toLowerCase() as Coin

export async function deriveDescribed(source: KeySource, key: KeyDescription): Promise<DerivedKey> {
  const { type, account, userId = '', expire, comment, descriptor } = key
  if (type === 'ssh') return deriveSsh(source, { account, comment })
  if (type === 'age') return deriveAge(source, { account })
  if (type === 'wallet') return deriveWallet(source, { account, coin: coinOf(key), descriptor })
  const { deriveOpenPgp } = await import('./openpgp.js')
  return deriveOpenPgp(source, { account, userId, expire })
}

const foldNames = (table: Record<string, unknown>) =>
  new Map(
    Object.entries(table).map(([name, value]) => [name.toLowerCase().replace('-', '_'), value]),
  )

function readEntry(entry: unknown, where: string): KeyDescription & { name: string } {
  const refuse = (problem: string) => new KeyforkError('invalid_config', `${where}: ${problem}`)
  if (!isRecord(entry)) throw refuse('it must be a [[key]] table.')
  const fields = foldNames(entry)
  if (fields.size < Object.keys(entry).length) throw refuse('a field is given twice.')
  const text = (field: string) => {
    const value = fields.get(field)
    if (value === undefined || typeof value === 'string') return value?.trim()
    throw refuse(`${field} must be text in quotes.`)
  }
  const type = text('type')?.toLowerCase() as KeyDescription['type']
  if (!Object.hasOwn(OWN_FIELDS, type)) throw refuse('type must be openpgp, ssh, age or wallet.')
  const known = ['name', 'type', 'account', ...OWN_FIELDS[type]]
  const stray = [...fields.keys()].find((field) => !known.includes(field))
  if (stray !== undefined) throw refuse(`"${printable(stray)}" is not one of ${known.join(', ')}.`)
  const name = text('name') ?? ''
  if (!/^[\p{L}\d_][\p{L}\p{M}\d_.@ -]{0,63}$/u.test(name)) {
    throw refuse('name must be a file name of up to 64 letters, digits, spaces and _ . @ -')
  }
  const given = fields.get('account') ?? 0
  const account = typeof given === 'object' ? '' : String(given).trim()
  if (!/^\d+$/.test(account)) throw refuse('account must be a whole number, such as 0.')
  const descriptor = String(fields.get('descriptor') ?? false)
    .trim()
    .toLowerCase()
  if (!['true', 'false'].includes(descriptor)) throw refuse('descriptor must be true or false.')
  return {
    name,
    type,
    account: Number(account),
    userId: text('user_id'),
    expire: text('expire'),
    comment: text('comment'),
    coin: text('coin'),
    descriptor: descriptor === 'true',
  }
}

function parseToml(text: string, source: string) {
  try {
    return foldNames(parse(text))
  } catch (error) {
    const where = error instanceof TomlError ? ` at line ${error.line}, column ${error.column}` : ''
    throw new KeyforkError(
      'invalid_config',
      `${source} is not valid TOML${where}. Check the quotes and brackets there.`,
    )
  }
}

/** Reads a config file of `[[key]]` tables. Each is to be saved as `name` and `name.pub`. */
export function parseKeyList(text: string, source: string) {
  const document = parseToml(text, source)
  const entries = document.get('key')
  if (
    document.size > 1 ||
    !Array.isArray(entries) ||
    entries.length === 0 ||
    entries.length > MAX_KEYS
  ) {
    throw new KeyforkError(
      'invalid_config',
      `${source} must hold 1 to ${MAX_KEYS} [[key]] tables and nothing else.`,
    )
  }
  const keys = entries.map((entry, index) => readEntry(entry, `${source}, key ${index + 1}`))
  const files = keys.flatMap(({ name }) => [name.toLowerCase(), `${name.toLowerCase()}.pub`])
  const repeated = files.find((file, index) => files.indexOf(file) < index)
  if (!repeated) return keys
  throw new KeyforkError(
    'invalid_config',
    `${source}: two keys would be saved as ${repeated}. Rename one.`,
  )
}
