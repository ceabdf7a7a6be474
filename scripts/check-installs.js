// Installs Keywick outside the checkout, as users do, and uses it. Build and commit first.
// Usage: check-installs.js [lint] [leaves] [tarballs] [git]; by default, all four.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { LAYERS } from './layers.js'
import { publicEntries, workspacePackages } from './workspace.js'

const scratch = mkdtempSync(join(tmpdir(), 'keywick-installs-'))
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))

function run(cwd, command, args, options = {}) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', ...options }).trim()
  } catch (error) {
    throw new Error(
      `${command} ${args.join(' ')} failed in ${cwd}:\n${error.stdout}${error.stderr}`,
    )
  }
}

function project(name, specs, { flags = [], env } = {}) {
  const dir = join(scratch, name)
  mkdirSync(dir)
  writeFileSync(join(dir, 'package.json'), '{ "private": true, "type": "module" }')
  run(dir, 'npm', ['install', '--prefer-offline', ...flags, ...specs], { env })
  return dir
}

function importAll(dir, specifiers) {
  const script = specifiers.map((specifier) => `await import('${specifier}')`).join('\n')
  run(dir, process.execPath, ['--input-type=module', '-e', script])
}

/** The README's call with curl: the HTTP connector, pointed at the server's own /health. */
async function callOverMcp(dir, node, program) {
  const env = { HOME: dir, PORT: '0' }
  const server = spawn(node, [program], { cwd: dir, env })
  const exited = once(server, 'close')
  try {
    let log = ''
    const url = await new Promise((found, failed) => {
      server.stderr.on('data', (chunk) => {
        log += chunk
        const address = /is running at (\S+)\n/.exec(log)
        if (address) found(address[1])
      })
      exited.then(() => failed(new Error(log)))
    })
    const command = (...args) => run(dir, node, [program, ...args], { env })
    command('connector', 'set', 'http', `base_url=${url}`)
    const token = command('token', 'create', 'admin@localhost')
    // The server learns of another process's writes within a second.
    await new Promise((done) => setTimeout(done, 1000))
    const call = {
      name: 'wick_execute',
      arguments: { tool_id: 'conn:http/get', params: { path: '/health' } },
    }
    const post = async (method, params) => {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' }
      const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
      return (await (await fetch(`${url}/mcp`, { method: 'POST', headers, body })).json()).result
    }
    assert.equal((await post('tools/list')).tools.length, 8)
    assert.deepEqual(JSON.parse((await post('tools/call', call)).content[0].text).body, {
      status: 'ok',
    })
    assert.equal(JSON.parse(command('runs', '--json'))[0].status, 'success')
    assert.match(await (await fetch(url)).text(), /Sign in/)
  } finally {
    server.kill()
    await exited
  }
}

const packages = workspacePackages().filter(({ manifest }) => !manifest.private)
const tarballs = new Map()
function tarballOf(name) {
  const { dir } = packages.find(({ manifest }) => manifest.name === name)
  const out = join(scratch, `${name.slice('@keywick/'.length)}.tgz`)
  if (!tarballs.has(name)) run(dir, resolve('node_modules/.bin/pnpm'), ['pack', '--out', out])
  return tarballs.set(name, out).get(name)
}

/** A package and the Keywick packages that it needs. */
function closureOf(name) {
  const names = new Set([name])
  for (const each of names) {
    const { dependencies = {} } = packages.find(({ manifest }) => manifest.name === each).manifest
    for (const dependency in dependencies)
      if (dependency.startsWith('@keywick/')) names.add(dependency)
  }
  return [...names]
}

const specifiersOf = (name) =>
  publicEntries()
    .map(({ specifier }) => specifier)
    .filter((specifier) => `${specifier}/`.startsWith(`${name}/`))

const CHECKS = {
  lint() {
    const tool = (name) => resolve('packages/testkit/node_modules/.bin', name)
    for (const { manifest } of packages) {
      run('.', tool('publint'), ['--strict', tarballOf(manifest.name)])
      run('.', tool('attw'), [
        '--profile',
        'esm-only',
        '--no-definitely-typed',
        tarballOf(manifest.name),
      ])
    }
  },

  leaves() {
    const flags = ['--ignore-scripts']
    for (const leaf of LAYERS[0]) {
      const dir = project(leaf, [tarballOf(`@keywick/${leaf}`)], { flags })
      assert.deepEqual(readdirSync(join(dir, 'node_modules/@keywick')), [leaf])
      importAll(dir, specifiersOf(`@keywick/${leaf}`))
    }
    const dir = project('cryptkey', closureOf('@keywick/cryptkey').map(tarballOf), { flags })
    assert.doesNotMatch(readFileSync(join(dir, 'package-lock.json'), 'utf8'), /hasInstallScript/)
    const cryptkey = (...args) =>
      run(dir, 'node_modules/.bin/cryptkey', ['--config-dir', dir, ...args, '--no-tui'], {
        input: 'first long passphrase\nsecond long passphrase\n',
      })
    cryptkey('init', '--add', 'passphrase', '--add', 'passphrase', '--argon-memory', '19456')
    assert.match(cryptkey('derive'), /^[\da-f]{64}$/)
  },

  /** On Node 24, with the SQLite driver compiled for it. */
  async tarballs() {
    const runtime = `node-${process.platform}-${process.arch}`
    const home = join(project('node24', [`${runtime}@24`]), 'node_modules', runtime)
    const PATH = join(home, 'bin') + delimiter + process.env.PATH
    const env = { ...process.env, PATH, npm_config_nodedir: home }
    const dir = project(
      'tarballs',
      packages.map(({ manifest }) => tarballOf(manifest.name)),
      { env },
    )
    const node = join(home, 'bin/node')
    run(dir, node, ['-e', "new (require('better-sqlite3'))(':memory:')"])
    writeFileSync(
      join(dir, 'app.js'),
      `import { createApp, httpConnector } from '@keywick/app'
      await createApp({ name: 'acme', connectors: [httpConnector] }).main()`,
    )
    await callOverMcp(dir, node, 'app.js')
  },

  async git() {
    const dir = project('git', [`git+${pathToFileURL(resolve('.'))}`])
    importAll(
      dir,
      publicEntries().map(({ specifier }) => specifier.slice(1)),
    )
    for (const bin of ['keywick', 'wick', 'cryptkey', 'keyfork']) {
      assert.match(run(dir, `node_modules/.bin/${bin}`, ['--help']), new RegExp(`Usage: ${bin}`))
    }
    writeFileSync(
      join(dir, 'typed.ts'),
      `import { createApp } from 'keywick/app'
      // @ts-expect-error: without types, a wrong option would compile
      createApp({ name: 1 })`,
    )
    run(dir, resolve('node_modules/.bin/tsc'), [
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'typed.ts',
    ])
    run(dir, 'node_modules/.bin/wick', ['init', 'acme'])
    assert.ok(existsSync(join(dir, 'acme/wick.yml')))
    await callOverMcp(dir, process.execPath, 'node_modules/.bin/keywick')
  },
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS)) {
  const began = performance.now()
  await CHECKS[name]()
  console.log(
    `Install check "${name}" passed in ${Math.round((performance.now() - began) / 1000)} s.`,
  )
}
