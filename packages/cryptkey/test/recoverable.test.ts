import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scriptedInteraction } from '@keywick/provider/conformance'
import { sshAgentProvider } from '@keywick/provider/ssh-agent'
import { fido2Provider } from '@keywick/provider-fido2'
import { FIDO2_VARIANTS, Fido2Key, hidTransportTo } from '@keywick/testkit/fido2-key'
import { missing } from '@keywick/testkit/needs'
import { generateSshKey, startSshAgent } from '@keywick/testkit/ssh'
import { missingSwtpm, startSwtpm } from '@keywick/testkit/swtpm'
import { describe, expect, test } from 'vitest'
import { createProfile, defaultProviders, deriveKey, rekeyProfile } from '../src/index.js'
import { cheap, given, lines, mixed, workspace } from './setup.js'

const answers = lines(mixed.typed.words, mixed.typed.paper, mixed.typed.spare)
const withKeys = (...keys) =>
  defaultProviders([fido2Provider({ transport: hidTransportTo(...keys) })])

function scripted(...typed) {
  const interaction = scriptedInteraction(typed, { interactive: false })
  return { interaction: () => interaction }
}

test.each(Object.entries(FIDO2_VARIANTS))(
  "the proof takes none of a script's lines: %s",
  async (_, options) => {
    const providers = withKeys(new Fido2Key(options))
    const typed = options.pin && options.fingerprint !== 'matches' ? [options.pin] : []
    const add = [{ type: 'fido2' }, { ...cheap('a'), given: undefined }]
    const frontend = scripted(...typed, 'words')
    const { profile } = await createProfile(workspace().store, 'p', { providers, add, frontend })
    const known = { 'fido2-1': { pin: options.pin }, a: { passphrase: 'words' } }
    expect(await deriveKey(profile, { providers, given: known })).toHaveLength(32)
  },
)

test.each([
  ['another secret', async () => new Uint8Array(32)],
  ['a failure', async () => Promise.reject(new Error('Gone.'))],
  [
    'a need for what the entry does not hold',
    async (_, { given }) => new Uint8Array(32).fill(given.keyPath ? 1 : 0),
  ],
])('a device that needs a person and answers with %s is not saved', async (_, derive) => {
  const { store } = workspace()
  const enroll = async () => ({ secret: new Uint8Array(32).fill(1), params: {} })
  const options = {
    providers: defaultProviders([{ type: 'badge', enroll, derive }]),
    add: [{ type: 'badge', given: { keyPath: 'somewhere' } }, cheap('a'), cheap('b')],
  }
  await expect(createProfile(store, 'p', options)).rejects.toMatchObject({ code: 'proof_failed' })
  expect(await store.exists('p')).toBe(false)
  const { profile } = await createProfile(store, 'p', { ...options, onFailure: async () => 'omit' })
  expect(profile.providers.map(({ id }) => id)).toEqual(['a', 'b'])
})

test('a security key is refused a second share, and may be swapped for the spare', async () => {
  const [daily, spare] = [new Fido2Key(), new Fido2Key()]
  spare.isPlugged = false
  const refusals = []
  const onFailure = async ({ message }) => {
    refusals.push(message)
    daily.unplug()
    spare.isPlugged = true
    return 'retry'
  }
  const options = {
    providers: withKeys(daily, spare),
    add: [{ type: 'fido2' }, { type: 'fido2' }],
    onFailure,
  }
  const { profile } = await createProfile(workspace().store, 'p', options)
  expect([refusals, profile.providers.length]).toEqual([
    [expect.stringContaining('already enrolled')],
    2,
  ])
})

test('a type alone names its only entry', async () => {
  const { store } = workspace()
  await expect(rekeyProfile(store, 'mixed', { given, remove: ['passphrase'] })).rejects.toThrow(
    'Name one: passphrase:words, passphrase:spare',
  )
  const { profile } = await rekeyProfile(store, 'mixed', { given, remove: ['recovery'] })
  expect(profile.providers.map(({ id }) => id)).toEqual(['words', 'spare'])
})

describe.skipIf(missing('ssh-agent', 'openssh-client'))("the profile's own SSH key", () => {
  function withOwnKey(use) {
    const space = workspace()
    const own = join(space.dir, 'own')
    writeFileSync(own, space.run(['derive', 'mixed', '--ed25519', '--use', use], answers).stdout, {
      mode: 0o600,
    })
    return { ...space, own }
  }

  test('is refused from an agent and from a file, and passed over beside another', async () => {
    const { run, store, own } = withOwnKey('work/git')
    const rekey = async (type, ...held) =>
      run(['rekey', 'mixed', '--add', type], answers, {
        env: { SSH_AUTH_SOCK: await startSshAgent(...held) },
      })
    for (const type of ['ssh-agent', `sshkey:${own}`]) {
      expect(await rekey(type, own)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/SHA256:\S+ is derived from this profile/),
      })
    }
    const { stderr } = await rekey('ssh-agent', own, generateSshKey())
    expect(stderr).toContain(
      `Using the key ${(await store.load('mixed')).providers[3].params.fingerprint} test`,
    )
  })

  test('is named by verify where it was enrolled', async () => {
    const { run, store, own } = withOwnKey('ssh')
    const socket = await startSshAgent(own)
    const agent = sshAgentProvider({ socket })
    const unguarded = {
      ...agent,
      enroll: (context) => agent.enroll({ ...context, target: undefined }),
    }
    await rekeyProfile(store, 'mixed', {
      given,
      providers: defaultProviders([unguarded]),
      add: [{ type: 'ssh-agent' }],
    })
    expect(run(['verify', 'mixed'], answers, { env: { SSH_AUTH_SOCK: socket } }).stdout).toContain(
      'ssh-agent:ssh-agent-1 would be safer renewed. Its SSH key is derived',
    )
  })
})

test.skipIf(missingSwtpm())(
  'verify names a TPM key without noDA, and its command renews it',
  async () => {
    const { run, store } = workspace()
    const { socket } = await startSwtpm()
    const withoutNoDa = (command) =>
      Buffer.from(
        Buffer.from(command).toString('hex').replace('0008000b00040472', '0008000b00040072'),
        'hex',
      )
    const { tpmProvider } = await import('@keywick/provider-tpm')
    const { locateTpm } = await import('../../provider-tpm/src/transport.js')
    const open = async () => {
      const line = await locateTpm(socket).open()
      return { ...line, send: (command) => line.send(withoutNoDa(command)) }
    }
    const providers = defaultProviders([tpmProvider({ transport: { name: socket, open } })])
    await rekeyProfile(store, 'mixed', { given, providers, add: [{ type: 'tpm', id: 'chip' }] })

    const cryptkey = (...args) => run(args, answers, { env: { CRYPTKEY_TPM: socket } })
    const { status, stdout } = cryptkey('verify', 'mixed')
    expect(status).toBe(0)
    const [, command] = /tpm:chip would be safer renewed.*power cuts.*\n +cryptkey (.*)\n/.exec(
      stdout,
    )
    expect(cryptkey(...command.split(' ')).status).toBe(0)
    expect(JSON.parse(cryptkey('verify', 'mixed', '--json').stdout)).toMatchObject({
      found: 4,
      renewals: [],
    })
  },
)
