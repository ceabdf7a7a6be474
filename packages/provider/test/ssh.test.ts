import { execFileSync } from 'node:child_process'
import {
  createCipheriv,
  createECDH,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  hkdfSync,
  pbkdf2Sync,
} from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { opensshPrivateKey } from '@keywick/protocols/encodings'
import { missing } from '@keywick/testkit/needs'
import { generateSshKey, startSshAgent } from '@keywick/testkit/ssh'
import { tempDir } from '@keywick/testkit/temp'
import fc from 'fast-check'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { conformanceChecks, scriptedInteraction } from '../src/conformance.js'
import { deriveSecret, enrollSecret, ProviderError } from '../src/index.js'
import { sshAgentProvider } from '../src/ssh-agent.js'
import { sshKeyProvider } from '../src/sshkey.js'
import answers from './fixtures/known-answers.json'

const { salt } = answers
const sshkey = sshKeyProvider()
const noSsh = missing('ssh-keygen', 'openssh-client')
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const keygen = (...args) => execFileSync('ssh-keygen', args, { encoding: 'utf8' })
const fingerprintOf = (path) => keygen('-l', '-f', `${path}.pub`).split(' ')[1]
const derive = async (params, run) => hex(await deriveSecret(sshkey, { salt, ...params }, run))

function saved(content) {
  const path = join(tempDir(), 'key')
  writeFileSync(path, content, { mode: 0o600 })
  return path
}

const knownKey = () => saved(opensshPrivateKey(Buffer.from(answers.sshkey_ed25519.seed, 'hex')))

beforeEach(() => {
  vi.stubEnv('HOME', tempDir())
  vi.stubEnv('SSH_AUTH_SOCK', '')
  vi.stubEnv('SSH_ASKPASS', 'false')
})

describe.skipIf(noSsh)('sshkey', () => {
  for (const check of conformanceChecks(() => ({
    provider: sshkey,
    given: { keyPath: generateSshKey() },
  }))) {
    test(check.name, check.run)
  }

  test('gives the known Ed25519 answer, however the file was saved', async () => {
    const { fingerprint, derived } = answers.sshkey_ed25519
    const text = readFileSync(knownKey(), 'utf8')
    const windows = `\uFEFF\r\n${text.replaceAll('\n', ' \r\n  ')}`
    for (const content of [text, windows, Buffer.from(windows, 'utf16le')]) {
      expect(await derive({ fingerprint, path: saved(content) })).toBe(derived)
    }
  })

  test('gives the known answer for a P-256 scalar with a leading zero', async () => {
    const { scalar, fingerprint, derived } = answers.sshkey_p256_leading_zero
    const point = createECDH('prime256v1').setPrivateKey(scalar, 'hex').getPublicKey()
    const [d, x, y] = [Buffer.from(scalar, 'hex'), point.subarray(1, 33), point.subarray(33)].map(
      (part) => part.toString('base64url'),
    )
    const path = saved(
      createPrivateKey({ key: { kty: 'EC', crv: 'P-256', d, x, y }, format: 'jwk' }).export({
        type: 'pkcs8',
        format: 'pem',
      }),
    )
    expect(await derive({ fingerprint, path })).toBe(derived)
    keygen('-p', '-N', '', '-f', path)
    expect(readFileSync(path, 'utf8')).toContain('OPENSSH')
    expect(await derive({ fingerprint, path })).toBe(derived)
  })

  test.each([
    ['rsa', '2048'],
    ['ecdsa', '256'],
    ['ecdsa', '384'],
    ['ecdsa', '521'],
  ])("%s %s hashes ssh-keygen's own DER, in every format and encrypted too", async (type, bits) => {
    const path = generateSshKey('-t', type, '-b', bits, '-m', 'PEM')
    const der = Buffer.from(readFileSync(path, 'utf8').replace(/-----.*-----/g, ''), 'base64')
    const expected = hex(
      hkdfSync('sha256', der, Buffer.from(salt, 'hex'), 'cryptkey-ssh-provider', 32),
    )
    const params = { path, fingerprint: fingerprintOf(path) }
    let old = ''
    for (const format of ['RFC4716', 'PKCS8', 'PEM']) {
      for (const passphrase of ['', 'sésame']) {
        keygen('-p', '-a', '1', '-m', format, '-P', old, '-N', passphrase, '-f', path)
        old = passphrase
        expect(await derive(params, { given: { passphrase } })).toBe(expected)
        expect(await sshkey.unattended(params)).toBe(!passphrase)
      }
      await expect(derive(params, { given: { passphrase: 'other' } })).rejects.toMatchObject({
        code: 'wrong_secret',
      })
    }
  })

  test('opens a key under every cipher that OpenSSH has, after a typo', async () => {
    for (const cipher of execFileSync('ssh', ['-Q', 'cipher'], { encoding: 'utf8' })
      .trim()
      .split('\n')) {
      const path = knownKey()
      keygen('-p', '-a', '1', '-Z', cipher, '-N', 'sesame', '-f', path)
      const interaction = scriptedInteraction(['typo', 'sesame'])
      expect(await derive({ path }, { interaction }), cipher).toBe(answers.sshkey_ed25519.derived)
    }
  })

  test('takes the path from the id, and asks a person where a moved key is', async () => {
    const path = generateSshKey()
    const { params, secret } = await enrollSecret(sshkey, { id: path })
    expect(params).toMatchObject({ path, fingerprint: fingerprintOf(path) })
    renameSync(path, join(process.env.HOME, 'moved'))
    expect(await derive(params, { interaction: scriptedInteraction(['"~/moved" ']) })).toBe(
      hex(secret),
    )
    await expect(derive(params)).rejects.toThrow('no such file')
    await expect(
      derive(params, { given: { keyPath: generateSshKey('-N', 'never asked') } }),
    ).rejects.toThrow('was enrolled')
    await expect(enrollSecret(sshkey, { id: `${path}.pub` })).rejects.toThrow('without .pub')
  })

  test("a person's Enter takes the usual key, while Esc and a script's empty line skip", async () => {
    const path = join(process.env.HOME, '.ssh', 'id_ed25519')
    mkdirSync(join(path, '..'), { recursive: true })
    renameSync(generateSshKey(), path)
    const enroll = (answer, interactive) =>
      enrollSecret(sshkey, { id: 'key', interaction: { interactive, ask: async () => answer } })
    expect((await enroll('', true)).params.path).toBe(path)
    await expect(enroll(undefined, true)).rejects.toMatchObject({ code: 'skipped' })
    await expect(enroll('', false)).rejects.toMatchObject({ code: 'skipped' })
  })

  test('a damaged file gives the right secret or a clear error, never another secret', async () => {
    const path = knownKey()
    const [begin, ...rest] = readFileSync(path, 'utf8').trim().split('\n')
    const body = Buffer.from(rest.slice(0, -1).join(''), 'base64')
    await fc.assert(
      fc.asyncProperty(fc.nat(body.length - 1), fc.nat(255), async (index, byte) => {
        writeFileSync(
          path,
          [begin, Buffer.from(body.with(index, byte)).toString('base64'), rest.at(-1)].join('\n'),
        )
        const result = await derive({ path }).catch((error) => error)
        if (!(result instanceof ProviderError)) expect(result).toBe(answers.sshkey_ed25519.derived)
      }),
      { numRuns: 300 },
    )
  })
})

describe('a PEM key', () => {
  const { seed, fingerprint, derived } = answers.sshkey_ed25519
  const fields = `300506032b657004220420${seed}`
  const pem = (der, gap = '\n') =>
    [
      '-----BEGIN PRIVATE KEY-----',
      ...Buffer.from(der, 'hex')
        .toString('base64')
        .match(/.{1,64}/g),
      '-----END PRIVATE KEY-----',
    ].join(gap)
  const point = hex(
    createPublicKey(pem(`302e020100${fields}`))
      .export({ type: 'spki', format: 'der' })
      .subarray(-32),
  )
  const exported = (...kind) =>
    generateKeyPairSync(...kind).privateKey.export({ type: 'pkcs8', format: 'pem' })

  test.each([
    ['with its public key, as RFC 5958 has it', pem(`3051020101${fields}812100${point}`)],
    ['with its public key, as 1Password exports it', pem(`3053020101${fields}a123032100${point}`)],
    ['on one line', pem(`302e020100${fields}`, ' ')],
  ])('opens %s', async (_, text) => {
    expect(await derive({ fingerprint, path: saved(text) })).toBe(derived)
  })

  test('opens with its public key under a passphrase, and under no other', async () => {
    const [kdfSalt, iv] = [Buffer.alloc(8, 1), Buffer.alloc(16, 2)]
    const cipher = createCipheriv(
      'aes-256-cbc',
      pbkdf2Sync('sesame', kdfSalt, 2048, 32, 'sha1'),
      iv,
    )
    const sealed =
      cipher.update(`3051020101${fields}812100${point}`, 'hex', 'hex') + cipher.final('hex')
    const kdf = `301b06092a864886f70d01050c300e0408${hex(kdfSalt)}02020800`
    const scheme = `301d060960864801650304012a0410${hex(iv)}`
    const text = pem(`3081ad304906092a864886f70d01050d303c${kdf}${scheme}0460${sealed}`)
    const params = { fingerprint, path: saved(text.replaceAll('PRIVATE', 'ENCRYPTED PRIVATE')) }
    expect(await derive(params, { given: { passphrase: 'sesame' } })).toBe(derived)
    await expect(derive(params, { given: { passphrase: 'other' } })).rejects.toMatchObject({
      code: 'wrong_secret',
    })
  })

  test.each([
    ['another public key', /damaged/, pem(`3051020101${fields}812100${seed}`)],
    ['its end missing', /damaged/, pem(`302e020100${fields}`.slice(0, -8))],
    ['an unknown algorithm', /unsupported/, pem(`302e020100${fields.replace('2b6570', '2b657f')}`)],
    [
      'a Brainpool curve',
      /brainpool.*unsupported/,
      exported('ec', { namedCurve: 'brainpoolP256r1' }),
    ],
    ['nothing in it', /is empty/, ''],
    ['Ed448', /unsupported/, exported('ed448')],
    ["PuTTY's format", /unsupported.*PuTTYgen/, 'PuTTY-User-Key-File-3: ssh-ed25519\n'],
  ])('with %s is called %s', async (_, message, text) => {
    await expect(derive({ path: saved(text) })).rejects.toThrow(message)
  })

  test("opens with its curve spelled out, as macOS's ssh-keygen writes it", async () => {
    const { privateKey } = generateKeyPairSync('ec', {
      namedCurve: 'P-256',
      paramEncoding: 'explicit',
      privateKeyEncoding: { type: 'sec1', format: 'pem' },
    })
    const key = createPrivateKey(privateKey).export({ format: 'jwk' })
    const named = createPrivateKey({ key, format: 'jwk' }).export({ type: 'sec1', format: 'pem' })
    expect(await derive({ path: saved(privateKey) })).toBe(await derive({ path: saved(named) }))
  })
})

describe.skipIf(noSsh)('ssh-agent', () => {
  const holding = async (...keys) => sshAgentProvider({ socket: await startSshAgent(...keys) })

  for (const check of conformanceChecks(async () => ({
    provider: await holding(generateSshKey()),
  }))) {
    test(check.name, check.run)
  }

  test('gives the known answer', async () => {
    const params = { salt, fingerprint: answers.sshkey_ed25519.fingerprint }
    expect(hex(await deriveSecret(await holding(knownKey()), params))).toBe(
      answers.ssh_agent.derived,
    )
  })

  test('offers only Ed25519 keys', async () => {
    const keys = [generateSshKey('-t', 'ecdsa'), generateSshKey(), generateSshKey()]
    const { params } = await enrollSecret(await holding(...keys), {
      interaction: scriptedInteraction(['2']),
    })
    expect(params.fingerprint).toBe(fingerprintOf(keys[2]))
    await expect(deriveSecret(await holding(keys[0]), params)).rejects.toThrow(
      'Add it with ssh-add',
    )
  })

  test('an inspection says no to an agent that lists a key and will not sign', async () => {
    const socket = await startSshAgent()
    // The agent asks SSH_ASKPASS to confirm, which says no.
    execFileSync('ssh-add', ['-q', '-c', generateSshKey()], {
      env: { PATH: process.env.PATH, SSH_AUTH_SOCK: socket },
    })
    const { available, findings } = await sshAgentProvider({ socket }).inspect(
      new AbortController().signal,
    )
    expect([available, findings]).toEqual([false, [expect.stringMatching(/^SHA256:.* test: /)]])
  })

  test('says what to do without an agent', async () => {
    await expect(enrollSecret(sshAgentProvider())).rejects.toThrow('SSH_AUTH_SOCK is not set')
    const inspection = await sshAgentProvider({ socket: join(tempDir(), 'none') }).inspect(
      new AbortController().signal,
    )
    expect(inspection).toEqual({
      available: false,
      findings: [expect.stringContaining('Start one')],
    })
  })
})
