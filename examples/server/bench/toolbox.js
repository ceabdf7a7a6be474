// Google's MCP Toolbox, the peer to beat. It is a 300 MB binary, so it is fetched when first needed.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { scratch, startProcess } from './load.js'

const PACKAGE = '@toolbox-sdk/server-linux-x64'
const VERSION = '1.12.0'

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'keywick')
const folder = join(cache, `toolbox-${VERSION}`)
const binary = join(folder, 'node_modules', PACKAGE, 'bin/toolbox')

/**
 * Installs Toolbox, and starts this benchmark again in a network namespace that has only loopback,
 * so that the binary can reach nothing else. Call it first.
 */
export function prepareToolbox() {
  if (process.env.KEYWICK_BENCH_ISOLATED)
    return void execFileSync('ip', ['link', 'set', 'lo', 'up'])
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('This benchmark runs on Linux x64 only.')
  if (!existsSync(binary)) {
    mkdirSync(folder, { recursive: true })
    const flags = ['--prefix', folder, '--no-save', '--ignore-scripts', '--no-audit']
    execFileSync('npm', ['install', ...flags, `${PACKAGE}@${VERSION}`], { stdio: 'inherit' })
  }
  const asUser = process.getuid() === 0 ? [] : ['--map-current-user', '--keep-caps']
  const { status, error } = spawnSync(
    'unshare',
    ['--net', ...asUser, process.execPath, ...process.argv.slice(1)],
    { stdio: 'inherit', env: { ...process.env, KEYWICK_BENCH_ISOLATED: '1' } },
  )
  if (error) throw new Error('This benchmark needs unshare and ip (util-linux and iproute2).')
  process.exit(status ?? 1)
}

/** Starts it with a configuration in its own YAML. */
export function startToolbox(yaml) {
  const file = join(scratch, 'toolbox.yaml')
  writeFileSync(file, yaml)
  const quiet = ['--disable-version-check', '--disable-reload', '--log-level', 'ERROR']
  return startProcess(binary, (port) => ['--config', file, '-a', '127.0.0.1', '-p', port, ...quiet])
}
