import type { Database } from '@keywick/db'
import { errorMessage, printable } from '@keywick/support'
import { ConfigError } from './errors.js'
import type { Vault } from './vault.js'

const MAX_VALUE_BYTES = 64 * 1024
const MAX_KEYS = 1000
const MAX_KEY_LENGTH = 200

/**
 * What a module or a connector's instance remembers, such as a cursor: up to 1,000 JSON values of
 * 64 KiB each. Every process sees a change at once. Values are encrypted, and keys are not.
 */
export interface ModuleState {
  /** Gives `undefined` for a key without a value. */
  get<Value = unknown>(key: string): Promise<Value | undefined>
  /** Throws `state_limit`, or `invalid_value` for what JSON cannot hold. */
  set(key: string, value: unknown): Promise<void>
  delete(key: string): Promise<void>
}

export const stateShelf = (owner: string) => `state ${owner}`

function checkedKey(key: string): string {
  const isFit = typeof key === 'string' && key !== '' && key.length <= MAX_KEY_LENGTH
  // The database would store half a surrogate pair as another character.
  if (isFit && !/[\p{Cc}\p{Cs}]/u.test(key)) return key
  throw new ConfigError(
    'invalid_value',
    `A key of state is a text of 1 to ${MAX_KEY_LENGTH} characters, without control characters.`,
  )
}

/** Refuses what `JSON.stringify` would silently turn into `{}` or `null`, or leave out. */
function refuseLoss(_: string, value: unknown): unknown {
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1)
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`it holds ${value}`)
  if (/^(Object|Array|String|Number|Boolean|Null|Undefined)$/.test(kind)) return value
  throw new Error(`it holds a ${kind}`)
}

function toJson(key: string, value: unknown): string {
  const subject = `The state "${printable(key)}"`
  let json: string | undefined
  try {
    json = JSON.stringify(value, refuseLoss)
  } catch (error) {
    const [reason] = errorMessage(error).split('\n')
    throw new ConfigError('invalid_value', `${subject} is not JSON: ${reason}. Store plain data.`)
  }
  if (json === undefined)
    throw new ConfigError('invalid_value', `${subject} cannot be undefined. Use delete, or null.`)
  if (Buffer.byteLength(json) <= MAX_VALUE_BYTES) return json
  throw new ConfigError(
    'state_limit',
    `${subject} is over ${MAX_VALUE_BYTES / 1024} KiB. Keep less, or keep it in a database.`,
  )
}

/** `exists` says whether the owner is still there, so that late work leaves nothing behind. */
export function moduleState(
  db: Database,
  vault: Vault,
  owner: string,
  exists: () => boolean,
): ModuleState {
  const shelf = stateShelf(owner)
  return {
    async get(key) {
      const sealed = (await vault.read(shelf, [checkedKey(key)])).get(key)
      return sealed === undefined ? undefined : JSON.parse(vault.open(sealed))
    },
    async set(key, value) {
      const json = toJson(checkedKey(key), value)
      await db.transaction().execute(async (transaction) => {
        await vault.put(transaction, shelf, key, json)
        if (!exists()) throw new ConfigError('unknown_key', `${owner} is gone, and keeps no state.`)
        if ((await vault.countBeside(transaction, shelf, key)) < MAX_KEYS) return
        throw new ConfigError(
          'state_limit',
          `State has at most ${MAX_KEYS} keys. Delete some, or keep them in a database.`,
        )
      })
    },
    async delete(key) {
      checkedKey(key)
      await db.transaction().execute((transaction) => vault.delete(transaction, shelf, key))
    },
  }
}
