import { MasterKey } from '@keywick/configs'
import { resolveDatabase, resolvePort, UserConfigFile } from '@keywick/userconfig'
import { AppError } from './errors.js'
import { LOG_LEVELS } from './logger.js'
import type { Env } from './options.js'

export const VARIABLES = [
  'PORT',
  'HOST',
  'DATABASE_URL',
  'APP_URL',
  'APP_ADMIN_EMAILS',
  'APP_ADMIN_PASSWORD',
  'WICK_ENC_KEY',
  'WICK_NEW_ENC_KEY',
  'CRYPTKEY_CONFIG_DIR',
  'WICK_TOKEN',
  'REDIS_URL',
  'ALLOWED_HOSTS',
  'TRUST_PROXY',
  'LOG_LEVEL',
  'METRICS_TOKEN',
  'DRAIN_SECONDS',
  'NODE_USE_ENV_PROXY',
] as const

/** Other programs' levels, which a shared `.env` may hold. */
const LEVEL_ALIASES: Record<string, string> = {
  trace: 'info',
  debug: 'info',
  warning: 'warn',
  fatal: 'error',
}

export type Environment = Awaited<ReturnType<typeof readEnvironment>>

const bad = (name: string, fix: string) =>
  new AppError('invalid_setting', `${name} is not valid. ${fix}`)
const listOf = (text = '') => text.split(/[\s,;]+/).filter(Boolean)

/** A public address without its final slash. */
export function normaliseUrl(text: string): string | undefined {
  const url = URL.parse(text)
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search || url.hash) return
  return url.origin + url.pathname.replace(/\/{2,}/g, '/').replace(/\/$/, '')
}

function trustedProxies(text = '0'): number {
  const count = { true: '1', yes: '1', false: '0', no: '0' }[text.toLowerCase()] ?? text
  if (/^\d$/.test(count)) return Number(count)
  throw bad('TRUST_PROXY', 'Set it to the number of proxies in front of the app, such as 1.')
}

function drainMs(text = '10'): number {
  const seconds = Number(/^(\d{1,4}) ?s?$/i.exec(text)?.[1])
  if (seconds <= 3600) return seconds * 1000
  throw bad('DRAIN_SECONDS', 'Set it to how long calls may finish at a stop, from 0 to 3600.')
}

/** Checks the variables and `config.json`, and works out what they mean. */
export async function readEnvironment(appName: string, env: Env) {
  const read = (name: (typeof VARIABLES)[number]) => env[name]?.trim() || undefined
  const userConfig = new UserConfigFile(appName, {
    home: env === process.env ? undefined : env.HOME,
  })
  const config = await userConfig.load()

  const givenUrl = read('APP_URL')
  const url = givenUrl && normaliseUrl(givenUrl)
  if (givenUrl && !url) throw bad('APP_URL', 'Write it like https://tools.example.com/prefix.')
  const level = read('LOG_LEVEL')?.toLowerCase() ?? 'info'
  const logLevel = LOG_LEVELS.find((known) => known === (LEVEL_ALIASES[level] ?? level))
  if (!logLevel) throw bad('LOG_LEVEL', `Use one of: ${LOG_LEVELS.join(', ')}.`)
  const redisUrl = read('REDIS_URL')
  if (redisUrl && !/^rediss?:$/.test(URL.parse(redisUrl)?.protocol ?? ''))
    throw bad('REDIS_URL', 'Write it like redis://host:6379.')
  const key = read('WICK_ENC_KEY')
  const nextKey = read('WICK_NEW_ENC_KEY')
  if (nextKey && !/^[\da-f]{64}$/i.test(nextKey)) {
    throw bad('WICK_NEW_ENC_KEY', 'It must be 64 hex digits. Make one with "openssl rand -hex 32".')
  }

  return {
    userConfig,
    database: resolveDatabase({ dir: userConfig.dir, config, env }),
    host: read('HOST')?.replace(/^\[|\]$/g, '') ?? '127.0.0.1',
    port: resolvePort({ config, env }),
    url,
    allowedHosts: listOf(read('ALLOWED_HOSTS')),
    trustedProxies: trustedProxies(read('TRUST_PROXY')),
    adminEmails: listOf(read('APP_ADMIN_EMAILS')),
    adminPassword: env.APP_ADMIN_PASSWORD || undefined,
    masterKey: key === undefined ? undefined : new MasterKey(key),
    nextKey: nextKey === undefined ? undefined : new MasterKey(nextKey),
    token: read('WICK_TOKEN'),
    redisUrl,
    metricsToken: read('METRICS_TOKEN'),
    drainMs: drainMs(read('DRAIN_SECONDS')),
    logLevel,
  }
}
