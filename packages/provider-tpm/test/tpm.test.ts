import { createHash, hkdfSync } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { deriveSecret, enrollSecret } from '@keywick/provider'
import { conformanceChecks } from '@keywick/provider/conformance'
import { missingSwtpm, startSwtpm, TPM_VARIANTS } from '@keywick/testkit/swtpm'
import { tempDir } from '@keywick/testkit/temp'
import fc from 'fast-check'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { tpmProvider } from '../src/index.js'
import { locateTpm } from '../src/transport.js'

const hex = (bytes) => Buffer.from(bytes).toString('hex')
const CODE = { createPrimary: 0x131, create: 0x153, hmac: 0x155, load: 0x157 }
const codeOf = (command) => Buffer.from(command).readUInt32BE(6)
const reply = (code, body = '') =>
  Buffer.from(
    `8001${[10 + body.length / 2, code].map((n) => n.toString(16).padStart(8, '0')).join('')}${body}`,
    'hex',
  )
const failure = (code, message) => ({ code, message: expect.stringMatching(message) })
const providerAt = (socket) => tpmProvider({ transport: locateTpm(socket) })
const answering = (send) =>
  tpmProvider({ transport: { name: 'fake', open: async () => ({ send, close: async () => {} }) } })
const PARAMS = {
  salt: '202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f',
  hmac_public: '000100',
  hmac_private: '000100',
}

/** A provider whose commands pass through `meddle` on their way to the TPM. */
function meddled(socket, meddle) {
  const open = async () => {
    const line = await locateTpm(socket).open()
    return { ...line, send: async (command) => meddle(codeOf(command), () => line.send(command)) }
  }
  return tpmProvider({ transport: { name: socket, open } })
}

afterEach(() => vi.unstubAllEnvs())

describe.skipIf(missingSwtpm())('on swtpm', () => {
  describe.each(Object.entries(TPM_VARIANTS))('conformance: %s', (_, prepare) => {
    const setUp = async () => {
      const tpm = await startSwtpm()
      await prepare(tpm)
      vi.stubEnv('CRYPTKEY_TPM', tpm.socket)
      return { provider: tpmProvider() }
    }
    for (const check of conformanceChecks(setUp)) test(check.name, check.run)
  })

  /** tpm2-tools, with the parent of the profile format. */
  async function toolsOn(tpm) {
    const file = (name) => join(tpm.dir, name)
    const run = async (line) => {
      await tpm.tools(...line.split(' '))
      await tpm.tools('flushcontext', '-t')
    }
    // tpm2-tools reads this as a C structure, so the length is little-endian.
    writeFileSync(file('unique'), Buffer.concat([Buffer.of(0, 1), Buffer.alloc(256)]))
    await run(
      'createprimary -C o -G rsa2048:null:aes128cfb -g sha256 -a 0x30472 -u unique -c parent',
    )
    async function secret(salt) {
      const challenge = createHash('sha256').update(salt, 'hex').update('cryptkey-tpm-challenge')
      writeFileSync(file('challenge'), challenge.digest())
      await run('load -C parent -u public -r private -c key')
      await run('hmac -c key -g sha256 -o mac challenge')
      const mac = readFileSync(file('mac'))
      return hex(hkdfSync('sha256', mac, Buffer.from(salt, 'hex'), 'cryptkey-tpm-provider', 32))
    }
    return { file, run, secret }
  }

  test('tpm2-tools loads our key and reaches the same secret', async () => {
    const tpm = await startSwtpm()
    const { secret, params } = await enrollSecret(providerAt(tpm.socket))
    const tools = await toolsOn(tpm)
    writeFileSync(tools.file('public'), params.hmac_public, 'hex')
    writeFileSync(tools.file('private'), params.hmac_private, 'hex')
    expect(await tools.secret(params.salt)).toBe(hex(secret))
    expect(await tpm.tools('print', '-t', 'TPM2B_PUBLIC', 'public')).toContain('raw: 0x40472')
  })

  test('we load a key from tpm2-tools and reach the same secret', async () => {
    const tpm = await startSwtpm()
    const tools = await toolsOn(tpm)
    await tools.run('create -C parent -G hmac -a 0x40072 -u public -r private')
    const params = {
      salt: PARAMS.salt,
      hmac_public: readFileSync(tools.file('public'), 'hex'),
      hmac_private: readFileSync(tools.file('private'), 'hex'),
    }
    const secret = await deriveSecret(tpmProvider(), params, { given: { device: tpm.socket } })
    expect(hex(secret)).toBe(await tools.secret(params.salt))
  })

  test("another TPM's refusal is explained, and leaves nothing loaded", async () => {
    const [own, other] = [await startSwtpm(), await startSwtpm()]
    const { params } = await enrollSecret(providerAt(own.socket))
    await expect(deriveSecret(providerAt(other.socket), params)).rejects.toMatchObject(
      failure('wrong_secret', /made by another TPM.*0x1df/),
    )
    expect(await other.tools('getcap', 'handles-transient')).toBe('')
  })

  test.each(['createPrimary', 'create', 'load', 'hmac'])(
    'a refusal or an abort at %s leaves nothing loaded',
    async (step) => {
      const tpm = await startSwtpm()
      const refusing = meddled(tpm.socket, (code, send) =>
        code === CODE[step] ? reply(0x101) : send(),
      )
      await expect(enrollSecret(refusing)).rejects.toMatchObject(failure('failed', /failure mode/))
      expect(await tpm.tools('getcap', 'handles-transient')).toBe('')

      const stop = new AbortController()
      const aborting = meddled(tpm.socket, (code, send) => {
        if (code !== CODE[step]) return send()
        stop.abort(new Error('stopped'))
        // HMAC is the last command, so only a retry lets the abort take effect.
        return step === 'hmac' ? reply(0x922) : send()
      })
      await expect(enrollSecret(aborting, { signal: stop.signal })).rejects.toThrow('stopped')
      expect(await tpm.tools('getcap', 'handles-transient')).toBe('')
    },
  )

  test('every command is sent again after a retry code', async () => {
    const tpm = await startSwtpm()
    const { secret, params } = await enrollSecret(providerAt(tpm.socket))
    const answers = [0x922, 0x908, 0x90a, 0x920, 0]
    let sent = 0
    const busy = meddled(tpm.socket, (_, send) => {
      const code = answers[sent++ % answers.length]
      return code ? reply(code) : send()
    })
    expect(await deriveSecret(busy, params)).toEqual(secret)
    expect(await tpm.tools('getcap', 'handles-transient')).toBe('')
  })

  test('a full TPM is explained, and the objects of other programs stay', async () => {
    const tpm = await startSwtpm()
    for (const name of ['a', 'b']) await tpm.tools('createprimary', '-G', 'ecc', '-c', name)
    const before = await tpm.tools('getcap', 'handles-transient')
    expect(before).toContain('0x80000001')
    await expect(enrollSecret(providerAt(tpm.socket))).rejects.toThrow(/filled the TPM/)
    expect(await tpm.tools('getcap', 'handles-transient')).toBe(before)
  })

  test('an owner password is explained', async () => {
    const tpm = await startSwtpm()
    await tpm.tools('changeauth', '-c', 'owner', 'sesame')
    await expect(enrollSecret(providerAt(tpm.socket))).rejects.toThrow(/owner password/)
  })

  test('an inspection says no to an owner password without a storage key', async () => {
    const tpm = await startSwtpm()
    await tpm.tools('changeauth', '-c', 'owner', 'sesame')
    const provider = providerAt(tpm.socket)
    const { available, findings } = await provider.inspect(new AbortController().signal)
    expect(available).toBe(false)

    const advice = /make one: (.*?)\. Or/.exec(findings[0])[1].replaceAll('PASSWORD', 'sesame')
    for (const line of advice.split(' && '))
      await tpm.tools(...line.replace('tpm2_', '').split(' '))
    await tpm.tools('flushcontext', '-t')
    const { secret, params } = await enrollSecret(provider)
    await tpm.tools('changeauth', '-c', 'owner', '-p', 'sesame')
    expect(await deriveSecret(provider, params)).toEqual(secret)
    expect(await tpm.tools('getcap', 'handles-persistent')).toContain('0x81000001')
  })

  test('an entry outlives a later owner password if the standard key is our parent', async () => {
    const tpm = await startSwtpm()
    const { secret, params } = await enrollSecret(providerAt(tpm.socket))
    await (await toolsOn(tpm)).run('evictcontrol -C o -c parent 0x81000001')
    await tpm.tools('changeauth', '-c', 'owner', 'sesame')
    expect(await deriveSecret(providerAt(tpm.socket), params)).toEqual(secret)
  })

  test('power cuts lock out a key without noDA, and not a new one', async () => {
    const tpm = await startSwtpm()
    const provider = providerAt(tpm.socket)
    const { secret, params } = await enrollSecret(provider)
    const tools = await toolsOn(tpm)
    await tools.run('create -C parent -G hmac -a 0x40072 -u public -r private')
    const [hmac_public, hmac_private] = ['public', 'private'].map((name) =>
      readFileSync(tools.file(name), 'hex'),
    )
    const adviseRenewal = vi.fn()
    const deriveOld = () =>
      deriveSecret(provider, { ...params, hmac_public, hmac_private }, { adviseRenewal })
    for (let cuts = 0; cuts < 3; cuts++) {
      await deriveOld()
      await tpm.cutPower()
    }
    await expect(deriveOld()).rejects.toThrow(/locked out/)
    expect(await deriveSecret(provider, params, { adviseRenewal })).toEqual(secret)
    expect(adviseRenewal).toHaveBeenCalledTimes(4)
    expect((await provider.inspect(new AbortController().signal)).findings[1]).toContain(
      'in lockout',
    )
  })

  test('the locked-out variant is locked out', async () => {
    const tpm = await startSwtpm()
    await TPM_VARIANTS['locked out by power cuts'](tpm)
    expect(await tpm.tools('getcap', 'properties-variable')).toMatch(/inLockout: +1/)
  })

  test('a TPM that goes away in mid-operation is reported', async () => {
    const tpm = await startSwtpm()
    const dying = meddled(tpm.socket, async (code, send) => {
      if (code === CODE.load) await tpm.stop()
      return send()
    })
    await expect(enrollSecret(dying)).rejects.toMatchObject(
      failure('unavailable', /cannot be reached/),
    )
  })

  test('an inspection names the maker', async () => {
    const { socket } = await startSwtpm()
    expect(await providerAt(socket).inspect(new AbortController().signal)).toEqual({
      available: true,
      findings: [`${socket}: TPM 2.0 by IBM`],
    })
  })
})

test('the challenge and the secret match the known answer', async () => {
  const mac = '000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f'
  const sent = []
  const provider = answering(async (command) => {
    sent.push(hex(command))
    return reply(0, codeOf(command) === CODE.hmac ? `000000220020${mac}` : '80000000')
  })
  expect(hex(await deriveSecret(provider, PARAMS))).toBe(
    '073b1bf4a712b4054c4914bda19784e78cb1a1b21723fcdd160d382fbb1bf15b',
  )
  expect(sent[2]).toContain('4c291f450e15cc18e59b03c1fb742b767af6d682421bdbccfa6359d1f996d6d7')
})

test('a TPM that stays busy is given up on', async () => {
  await expect(enrollSecret(answering(async () => reply(0x922)))).rejects.toThrow(/too busy/)
})

test('a missing path is named, and an ordinary file is not written to', async () => {
  const path = join(tempDir(), 'notes')
  vi.stubEnv('CRYPTKEY_TPM', path)
  expect(await tpmProvider().inspect(new AbortController().signal)).toEqual({
    available: false,
    findings: [expect.stringContaining(`no TPM at ${path}`)],
  })
  writeFileSync(path, 'keep me')
  await expect(enrollSecret(tpmProvider())).rejects.toThrow(/neither a TPM device nor a socket/)
  expect(readFileSync(path, 'utf8')).toBe('keep me')
})

test('a socket that announces a huge reply is refused at once', async () => {
  const path = join(tempDir(), 'other.sock')
  const server = createServer((socket) =>
    socket.on('error', () => {}).write(Buffer.alloc(10, 0x7f)),
  )
  onTestFinished(() => void server.close())
  await once(server.listen(path), 'listening')
  await expect(enrollSecret(providerAt(path))).rejects.toThrow(/over 4096 bytes/)
})

test('a blob whose length is wrong is refused before the TPM is asked', () => {
  expect(() => tpmProvider().checkParams({ ...PARAMS, hmac_private: '000200' })).toThrow(
    /hmac_private is not a TPM key/,
  )
})

test('any reply gives a secret or a provider error', async () => {
  const noise = fc.uint8Array({ maxLength: 60 })
  const replies = fc.oneof(
    noise,
    noise.map((body) => reply(0, hex(body))),
    noise.map((body) => reply(0, `${body.length.toString(16).padStart(8, '0')}${hex(body)}`)),
    fc.nat(0x8ff).map((code) => reply(code)),
  )
  const property = fc.asyncProperty(fc.nat(3), replies, async (position, bytes) => {
    let index = 0
    const sound = reply(0, `000000440020${'11'.repeat(32)}0020${'22'.repeat(32)}`)
    const provider = answering(async () => (index++ === position ? bytes : sound))
    await enrollSecret(provider).catch((error) => expect(error.name).toBe('ProviderError'))
    expect(index).toBeGreaterThan(position)
  })
  await fc.assert(property, { numRuns: 1000 })
})
