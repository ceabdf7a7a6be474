import { setTimeout as sleep } from 'node:timers/promises'
import { type KeyHome, MasterKey, type Seal } from '@keywick/configs'
import { engineOf } from '@keywick/db'
import { errorMessage, plural } from '@keywick/support'
import type { CommandContext } from '../cli/context.js'
import { notice } from '../cli/output.js'
import { AppError } from '../errors.js'
import type { Env } from '../options.js'
import type { Services } from '../services.js'
import { Keyholders } from './keyholders.js'
import { folderOf, newSeal, profileOf } from './seal.js'

/** How long a running process may take to notice, and so to stop making tokens under the old key. */
const NOTICE_MS = 1000

/** Where the new key goes. Without either, it goes where the old one is. */
export interface Destination {
  profile?: string
  to?: Exclude<KeyHome, 'sealed'>
}

interface Plan {
  keptIn: 'database' | 'environment' | Seal
  key(holders: Keyholders): Promise<MasterKey>
  summary: string
  advice: string[]
}

async function planSeal(name: string, dir: string | undefined): Promise<Plan> {
  const { profile, seal, path } = await newSeal(name, dir)
  return {
    keptIn: seal,
    key: (holders) => holders.key(profile, seal),
    summary: `sealed with the profile "${name}"`,
    advice: [
      `Keep a copy of ${path} apart from your backups, and give one to each node: without it, nobody can unseal.`,
      'A running node that cannot open the profile by itself is now sealed. Unseal it at /unseal.',
    ],
  }
}

/** Fails on whatever it can before any holder is asked. */
async function plan(services: Services, env: Env, { profile, to }: Destination): Promise<Plan> {
  const { masterKey, nextKey } = services.environment
  const { seal } = services.configs.key
  if (profile !== undefined) return planSeal(profile, env.CRYPTKEY_CONFIG_DIR?.trim())
  if (seal && !to) {
    await profileOf(seal, env)
    return planSeal(seal.profile ?? '', await folderOf(seal, env))
  }
  const isOutside = masterKey || nextKey || services.configs.key.home === 'environment'
  if (to === 'database' || (!to && !isOutside)) {
    return {
      keptIn: 'database',
      key: async () => MasterKey.generate(),
      summary: 'kept in the database',
      advice: ['A copy of the database opens every secret. "key seal" ends that.'],
    }
  }
  // It is never made here: a key that exists only in a process that is killed is lost.
  if (!nextKey) {
    throw new AppError(
      'invalid_setting',
      'Make the new key with "openssl rand -hex 32", store it safely, and set it as WICK_NEW_ENC_KEY. Nothing was changed.',
    )
  }
  return {
    keptIn: 'environment',
    key: async () => nextKey,
    summary: 'kept in the environment',
    advice: [
      'Move the value of WICK_NEW_ENC_KEY to WICK_ENC_KEY on each node. A running node that has neither is locked until it restarts with it.',
    ],
  }
}

/** Re-encrypts every secret under a new key, and erases the old one. */
export async function replaceKey(context: CommandContext, destination: Destination) {
  const { env } = context
  const services = await context.bareServices()
  const { configs, environment, db } = services
  const { keptIn, key, summary, advice } = await plan(services, env, destination)
  const holders = new Keyholders(env)
  let count: number
  try {
    await holders.unlock(configs)
    count = await configs.key.replace(await key(holders), keptIn)
  } finally {
    holders.close()
  }
  notice(`Re-encrypted ${plural(count, 'secret')} under a new key, ${summary}.`)
  for (const line of advice) notice(line)
  if (environment.masterKey && keptIn !== 'environment') {
    notice('Unset WICK_ENC_KEY on each node: the app refuses to start with the old key.')
  }
  notice(
    'Warning: older backups and snapshots still hold the secrets under the old key, and that key too if it was in the database. Delete them, or change those credentials.',
  )
  if (engineOf(db) === 'postgres') {
    notice("Warning: PostgreSQL's write-ahead log and its archives count as older backups.")
  }
  try {
    await context.record(`Replaced the encryption key. The new one is ${summary}.`)
    await sleep(NOTICE_MS)
    await configs.key.scrub()
  } catch (error) {
    throw new AppError(
      'invalid_setting',
      `The new key is in use, but the old one may remain in the database's files. ${errorMessage(error)} Run "key scrub".`,
    )
  }
}
