import { readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { MasterKey } from '@keywick/configs'
import { executeOverHttp, installApp } from '@keywick/testkit/app-process'
import { missingPostgres, onEachEngine, startPostgres } from '@keywick/testkit/databases'
import { missing, repoPath } from '@keywick/testkit/needs'
import { generateSshKey, startSshAgent } from '@keywick/testkit/ssh'
import { missingSwtpm, startSwtpm } from '@keywick/testkit/swtpm'
import { openTerminal } from '@keywick/testkit/terminal'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { expect, onTestFinished, test, vi } from 'vitest'
import {
  CHEAP,
  CREDENTIAL,
  enter,
  HOLDERS,
  health,
  PASSWORD,
  prepare,
  unseal,
} from './sealed-install.js'

vi.setConfig({ testTimeout: 240_000 })
const [ONE, TWO, THREE] = ['1', '2', '3'].map((digit) => digit.repeat(64))

onEachEngine((newDatabase) => {
  test('the key moves every way under a running server', async () => {
    const app = await prepare({ DATABASE_URL: await newDatabase() })
    const server = await app.serve({ WICK_NEW_ENC_KEY: ONE })
    async function move(args, env, home) {
      await app.must(['key', ...args], { env, input: HOLDERS })
      expect(await app.json('key', 'status')).toMatchObject({ home, needsScrub: false })
    }
    const seal = ['seal', '--profile', 'team']

    await move(['rotate'], {}, 'database')
    await app.works(server)
    await move(['rotate'], { WICK_NEW_ENC_KEY: ONE }, 'environment')
    await app.works(server)
    await move(['rotate'], { WICK_ENC_KEY: ONE, WICK_NEW_ENC_KEY: TWO }, 'environment')
    await expect.poll(() => health(server)).toBe(503)
    expect(await (await fetch(server.url)).text()).toContain('Restart it with that key')
    await move(seal, { WICK_ENC_KEY: TWO }, 'sealed')
    await unseal(server)
    await move(['rotate'], {}, 'sealed')
    await expect.poll(() => health(server)).toBe(503)
    expect((await app.call(server)).error).toContain('The app is sealed')
    await move(['rotate', '--to', 'environment'], { WICK_NEW_ENC_KEY: THREE }, 'environment')
    await move(['rotate', '--to', 'database'], { WICK_ENC_KEY: THREE }, 'database')
    await app.works(server)
    await move(seal, {}, 'sealed')
    await move(['rotate', '--to', 'database'], {}, 'database')
    await app.works(server)
    expect(server.log()).not.toMatch(/words|upstream-credential|1{64}/)
  })
})

test('another key is refused at boot, nothing is overwritten, and secrets can be entered again', async () => {
  const app = await prepare({ WICK_ENC_KEY: ONE })
  const refusal = async (args, env) => (await app.attempt(args, { env })).stderr
  expect(await refusal(['server'], { WICK_ENC_KEY: TWO })).toMatch(/does not open.*key reset/)
  expect(await refusal(['key', 'rotate'], {})).toContain('set it as WICK_NEW_ENC_KEY')
  expect(await refusal(['key', 'rotate'], { WICK_NEW_ENC_KEY: 'abc' })).toContain(
    'WICK_NEW_ENC_KEY is not valid',
  )
  await app.works(await app.serve())
  await app.seal()
  expect(await refusal(['server'], {})).toContain('It is sealed: unset WICK_ENC_KEY')
  expect(await app.run('key', 'reset', '--yes')).toContain('auth_value')
  await app.must(['connector', 'set', 'http', 'auth_value=-'], { input: CREDENTIAL })
  await app.works(await app.serve())
})

test('sealing leaves nothing for the old key, and tokens, retries and approvals still work', async () => {
  const app = await prepare()
  const oldKey = /encryption_key([\da-f]{64})/.exec(app.files())[1]
  const [{ id }] = await app.json('user', 'list')
  const token = new MasterKey(oldKey).forUser(id).encrypt('passed-on')
  const server = await app.serve()
  await app.call(server, { path: '/', query: { pin: token } })
  const [run] = await app.json('runs')
  await app.run('connector', 'ask', 'http', 'delete')
  const asked = { tool_id: 'conn:http/delete', params: { path: '/asked', query: { pin: token } } }
  let request
  await vi.waitFor(async () => {
    request = await executeOverHttp(server.url, app.token, asked)
    expect(request.status).toBe('pending')
  }, 20_000)
  const traces = [oldKey, token, ...app.files().match(/wick_cenc_[\w-]{30}/g)]
  expect(app.files()).toContain(token)

  const failed = await app.attempt(['key', 'seal', '--profile', 'team'], {
    input: 'alice words\nno\n',
  })
  expect(failed).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('1 share found, 2 needed'),
  })
  await app.works(server)
  expect((await app.seal()).stderr).toContain('older backups')
  const files = app.files()
  expect(traces.filter((trace) => files.includes(trace))).toEqual([])
  await unseal(server)
  await app.call(server, { path: '/again', query: { pin: token } })
  expect(app.seen.at(-1)).toBe('/again?pin=passed-on')

  const post = (url, options) => fetch(url, { method: 'POST', redirect: 'manual', ...options })
  const body = new URLSearchParams({ email: 'admin@example.com', password: PASSWORD })
  const signedIn = await post(`${server.url}/auth/login`, { body })
  const headers = { cookie: signedIn.headers.getSetCookie()[0].split(';')[0] }
  await post(`${server.url}/runs/${run.id}/retry`, { headers })
  await post(`${request.url}/approve`, { headers })
  await expect.poll(() => app.seen.slice(-2)).toEqual(['/?pin=passed-on', '/asked?pin=passed-on'])
})

test('commands, workers and stdio clients on a sealed install', async () => {
  const app = await prepare()
  await app.seal()
  await app.run('user', 'add', 'ann@example.com')
  await app.run('connector', 'set', 'http', 'description=Sealed')
  expect(await app.run('connector', 'show', 'http')).toContain('[secret]')
  const setSecret = ['connector', 'set', 'http', 'auth_value=-']
  expect((await app.attempt(setSecret, { input: CREDENTIAL })).stderr).toContain('--unlock')
  await app.must([...setSecret, '--unlock'], { input: `${HOLDERS}${CREDENTIAL}\n` })

  const waiting = app.launch(['worker'])
  await expect.poll(() => waiting.output.stderr).toContain('Jobs wait')
  const unlocked = app.launch(['worker', '--unlock'], { input: HOLDERS })
  await expect.poll(() => unlocked.output.stderr).toMatch(/worker/i)
  await app.run('job', 'run', 'connector-runs-purge')

  const params = {
    name: 'wick_execute',
    arguments: { tool_id: 'conn:http/get', params: { path: '/' } },
  }
  const input = `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params })}\n`
  expect((await app.must(['mcp', 'serve'], { input })).stdout).toContain('The app is sealed')
  expect((await app.attempt(['mcp', 'serve', '--unlock'], { input })).stderr).toContain(
    'no terminal',
  )
  const { use } = await app.json('key', 'status')
  const derived = await app.must(['cryptkey', 'derive', 'team', '--use', use], { input: HOLDERS })
  const client = new Client({ name: 'test', version: '1' })
  const env = { ...app.env, WICK_ENC_KEY: derived.stdout }
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [app.program, 'mcp', 'serve'],
      cwd: app.home,
      env,
    }),
  )
  onTestFinished(() => client.close())
  expect(JSON.parse((await client.callTool(params)).content[0].text).status).toBe(200)
})

test('a rekey changes the holders and no ciphertext; another profile of the name is refused', async () => {
  const app = await prepare()
  await app.seal()
  const server = await app.serve()
  const noSecret = await executeOverHttp(server.url, app.token, { tool_id: 'conn:crudcrud/list' })
  expect(noSecret.error).toContain('The app is sealed')
  const ciphertexts = () => new Set(app.files().match(/wick_cenc_[\w-]{30}/g))
  const before = ciphertexts()
  const change = [
    '--remove',
    'passphrase:bob',
    '--remove',
    'recovery:safe',
    '--add',
    'passphrase:carol',
  ]
  await app.must(['cryptkey', 'rekey', 'team', ...change, ...CHEAP], {
    input: `${HOLDERS}carol words\n`,
  })
  expect((await enter(server, 'bob', 'bob words')).status).toBe(422)

  const path = join((await app.json('key', 'status')).dir, 'team.toml')
  renameSync(path, `${path}.away`)
  const page = await (await fetch(`${server.url}/unseal`)).text()
  expect(page).toContain('cannot use its key profile')
  expect(page).not.toContain(app.home)
  await expect.poll(server.log).toContain(`there is no ${path}`)
  expect(await app.run('key', 'status')).toContain(`there is no ${path}`)
  await app.must(
    ['cryptkey', 'init', 'team', '--add', 'passphrase:a', '--add', 'passphrase:b', ...CHEAP],
    { input: HOLDERS },
  )
  expect((await app.attempt(['key', 'rotate'])).stderr).toContain(
    'not the profile that the app was sealed with',
  )
  renameSync(`${path}.away`, path)

  await enter(server, 'alice', 'alice words')
  await enter(server, 'carol', 'carol words')
  await app.works(server)
  expect(ciphertexts()).toEqual(before)
})

test.skipIf(missing('ssh-agent', 'openssh-client'))(
  'providers that need no person count, at start and after a rotation',
  async () => {
    const [file, held] = [generateSshKey(), generateSshKey()]
    const SSH_AUTH_SOCK = await startSshAgent(held)
    const app = await prepare({ SSH_AUTH_SOCK }, [
      'passphrase:alice',
      `sshkey:${file}`,
      'ssh-agent:agent',
    ])
    await app.seal({ input: '' })
    const server = await app.serve()
    expect(await health(server)).toBe(200)
    await app.must(['key', 'rotate'])
    await expect.poll(server.log).toContain('The secrets are unlocked')
    await app.works(server)

    const without = await app.serve({ SSH_AUTH_SOCK: '' })
    const page = await (await fetch(`${without.url}/unseal`)).text()
    expect(page).toContain('1 of 2')
    expect(page).not.toContain(file)
    await enter(without, 'alice', 'alice words')
    await app.works(without)
  },
)

test.skipIf(missingSwtpm() || missing('ssh-keygen', 'openssh-client'))(
  'a TPM and a key file unseal at start, and cryptkey loads only then',
  async () => {
    const app = await prepare({ CRYPTKEY_TPM: (await startSwtpm()).socket }, [
      'tpm:board',
      `sshkey:${generateSshKey()}`,
    ])
    // Not the keywick command, whose bundle would hide the packages' paths.
    const unbundled = installApp(
      { ...app.env, NODE_DEBUG: 'esm' },
      repoPath('examples/server/test/widgets-app.js'),
    )
    const loaded = async () => {
      const { code, stderr } = await unbundled.attempt(['user', 'list'])
      expect(code).toBe(0)
      return stderr
    }
    expect(await loaded()).not.toContain('/cryptkey/dist/')
    await app.seal({ input: '' })
    expect(await loaded()).toContain('/cryptkey/dist/')
    await app.works(await app.serve())
  },
)

test.skipIf(missingPostgres())(
  'a sealed install is backed up and copied; nodes share the throttle, not the shares',
  async () => {
    const postgres = await startPostgres()
    onTestFinished(() => postgres.remove())
    const app = await prepare({ TRUST_PROXY: '1' })
    await app.seal()
    const server = await app.serve()
    await app.run('backup', 'copy.db')
    await server.stop()
    expect(readFileSync(join(app.home, 'copy.db'), 'latin1')).not.toContain('encryption_key')
    const DATABASE_URL = await postgres.createDatabase()
    await app.must(['copy-to-postgres', DATABASE_URL], { env: { DATABASE_URL: 'copy.db' } })

    const nodes = await Promise.all([app.serve({ DATABASE_URL }), app.serve({ DATABASE_URL })])
    const from = { 'x-forwarded-for': '192.0.2.1' }
    for (let n = 0; n < 5; n++)
      expect((await enter(nodes[n % 2], 'alice', 'typo', from)).status).toBe(422)
    const refused = await enter(nodes[1], 'alice', 'alice words', from)
    expect([refused.status, refused.headers.has('retry-after')]).toEqual([429, true])
    expect((await enter(nodes[0], 'alice', 'x'.repeat(1025))).text).toContain('at most 1024')
    expect(
      (await enter(nodes[0], 'alice', 'alice words', { 'sec-fetch-site': 'cross-site' })).status,
    ).toBe(403)
    await unseal(nodes[0])
    await app.works(nodes[0])
    expect(await health(nodes[1])).toBe(503)
  },
)

test.skipIf(missing('tmux'))('holders unlock a server at the terminal', async () => {
  const app = await prepare()
  await app.seal()
  const terminal = openTerminal(
    `cd ${app.home}; ${process.execPath} ${app.program} all --unlock`,
    app.env,
  )
  for (const holder of ['alice', 'bob']) {
    await terminal.see(`(${holder}): Passphrase`)
    terminal.type(`${holder} words`)
    terminal.press('Enter')
  }
  await terminal.see('MCP:')
  await app.works({ url: /running at (\S+)/.exec(terminal.screen())[1] })
  expect(terminal.screen()).not.toContain('words')
})

test('a first start that is sealed says to unseal, not to sign in', async () => {
  const app = await prepare()
  const fresh = { DATABASE_URL: join(app.home, 'fresh.db') }
  await app.seal({ env: fresh })
  const server = await app.serve(fresh)
  await expect.poll(server.log).toContain(`Next: have the key holders unseal it at`)
})
