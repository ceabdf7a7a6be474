import { argon2id } from '@keywick/protocols/argon2'
import { errorMessage } from '@keywick/support'
import type { DeriveContext } from './context.js'
import { ProviderError } from './errors.js'
import { hexParam, invalidParam, newSalt, type Params } from './params.js'
import type { Enrollment, EnrollOption, Provider } from './provider.js'

const COSTS = {
  argon_time: { absent: 3, min: 2, max: 64 },
  argon_memory: { absent: 65_536, min: 19_456, max: 4_194_304 },
  argon_threads: { absent: 4, min: 1, max: 255 },
}
const COST_KEYS = Object.keys(COSTS) as (keyof typeof COSTS)[]

const OPTIONS: EnrollOption[] = [
  {
    key: 'argon_memory',
    label: 'Argon2 memory (KiB)',
    description: 'Every machine that unlocks needs this much free memory.',
    values: ['19456', '65536', '262144', '1048576'],
    valueHelp: { 19456: '19 MiB', 65536: '64 MiB', 262144: '256 MiB', 1048576: '1 GiB' },
    default: '262144',
    open: true,
  },
  {
    key: 'argon_time',
    label: 'Argon2 passes',
    description: 'More passes slow down you and a guesser alike.',
    values: ['2', '3', '4', '8'],
    default: '3',
    open: true,
  },
  {
    key: 'argon_threads',
    label: 'Argon2 threads',
    description: 'How many cores one attempt can use.',
    values: ['1', '2', '4', '8'],
    default: '4',
    open: true,
  },
]

/** Low costs are raised, as the format demands. High ones are refused before any work is done. */
function storedCost(params: Params, key: keyof typeof COSTS): number {
  const { absent, min, max } = COSTS[key]
  const text = params[key]
  if (text === undefined) return absent
  if (!/^\d+$/.test(text)) throw invalidParam(key, 'is not a whole number')
  if (Number(text) > max) throw invalidParam(key, `is over the limit of ${max}`)
  return Math.max(Number(text), min)
}

function readParams(params: Params) {
  return {
    salt: hexParam(params, 'salt', 32),
    time: storedCost(params, 'argon_time'),
    memory: storedCost(params, 'argon_memory'),
    threads: storedCost(params, 'argon_threads'),
  }
}

/** What the passphrase and recovery providers have in common. */
export const argonParts = {
  options: OPTIONS,
  checkParams: (params) => void readParams(params),
  checkOptions(options) {
    for (const key of COST_KEYS) {
      const { min, max } = COSTS[key]
      const text = options[key] ?? ''
      if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) continue
      const label = OPTIONS.find((option) => option.key === key)?.label
      const message = `${label} must be a whole number from ${min} to ${max}.`
      throw new ProviderError('invalid_option', message)
    }
  },
  warning(options) {
    const mebibytes = Math.round(Number(options.argon_memory) / 1024)
    if (mebibytes >= 1024) return `A machine without ${mebibytes} MiB to spare cannot unlock this.`
    return Number(options.argon_time) > 10 ? 'So many passes make every unlock slow.' : undefined
  },
  async inspect() {
    const cheapest = Object.fromEntries(COST_KEYS.map((key) => [key, String(COSTS[key].min)]))
    return enrollText('trial', cheapest).then(
      () => ({ available: true, findings: ['Needs no device.'] }),
      (error) => ({ available: false, findings: [errorMessage(error)] }),
    )
  },
} satisfies Partial<Provider>

export function stretch(text: string, params: Params): Promise<Uint8Array> {
  const { salt, ...costs } = readParams(params)
  return argon2id(text, salt, costs)
}

export async function enrollText(text: string, options: Params): Promise<Enrollment> {
  const costs = COST_KEYS.map((key) => [key, String(Number(options[key]))])
  const params: Params = { salt: newSalt(), ...Object.fromEntries(costs) }
  return { params, secret: await stretch(text, params) }
}

/** The secret of the first spelling that the caller accepts. */
export async function firstAccepted(
  spellings: string[],
  params: Params,
  context: DeriveContext,
): Promise<Uint8Array | undefined> {
  for (const text of spellings) {
    context.signal.throwIfAborted()
    const secret = await stretch(text, params)
    if (context.accepts(secret)) return secret
    secret.fill(0)
  }
  return undefined
}
