import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { missing } from '@keywick/testkit/needs'
import fc from 'fast-check'
import { createMessage, encrypt, readKey, readPrivateKey } from 'openpgp'
import { describe, expect, test } from 'vitest'
import { entropyToMnemonic, mnemonicToEntropy } from '../src/core/mnemonic.js'
import {
  createShardFile,
  keyFileHolder,
  openShares,
  parseShardFile,
  ShareCollector,
  seedFingerprint,
} from '../src/index.js'
import { combine, makeShares, readShare } from '../src/shards/share.js'
import { gnupg, hex, holderKeys, MNEMONIC, machine, seed } from './helpers.js'

const keys = await holderKeys(5)
const certificates = keys.map((key) => key.public)
const text = await createShardFile(MNEMONIC, { threshold: 3, certificates })
const entropy = mnemonicToEntropy(MNEMONIC)
const open = async (text, holder) =>
  openShares(parseShardFile(text), await keyFileHolder(keys[holder - 1].secret))

function collected(shares, options?) {
  const collector = new ShareCollector(options)
  for (const share of shares) collector.add(share)
  return collector
}

test('every 3 of 5 holders recover, and no 2 do', async () => {
  const shares = await Promise.all(keys.map(async (_, n) => (await open(text, n + 1)).shares))
  expect(shares.map((own) => own.map(({ index }) => index))).toEqual([[1], [2], [3], [4], [5]])
  for (let mask = 0; mask < 32; mask++) {
    const subset = shares.flat().filter((_, n) => mask & (1 << n))
    if (subset.length >= 3) expect(collected(subset).mnemonic()).toBe(MNEMONIC)
    else
      expect(() => collected([...subset, ...subset]).mnemonic()).toThrow(
        expect.objectContaining({ code: 'not_enough_shares' }),
      )
    if (subset.length === 2) expect(hex(combine(subset))).not.toBe(hex(entropy))
  }
})

test('any length of mnemonic and any quorum round-trips', () => {
  const entropies = fc
    .constantFrom(16, 20, 24, 28, 32)
    .chain((size) => fc.uint8Array({ minLength: size, maxLength: size }))
  fc.assert(
    fc.property(
      entropies,
      fc.integer({ min: 2, max: 5 }),
      fc.nat(2),
      (entropy, threshold, spare) => {
        expect(
          collected(makeShares(entropy, threshold, threshold + spare).slice(spare)).mnemonic(),
        ).toBe(entropyToMnemonic(entropy))
      },
    ),
    { numRuns: 20 },
  )
})

describe('a bad share is identified', () => {
  test('whichever bit is altered', () => {
    const [{ bytes }] = makeShares(entropy, 2, 2)
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.nat(7), (at, bit) => {
        expect(() => readShare(bytes.with(at, bytes[at] ^ (1 << bit)), 'Share 1')).toThrow(
          'Share 1 is bad',
        )
      }),
    )
  })

  test('when its message is damaged, while the others still open', async () => {
    const line = parseShardFile(text).messages[1].armored.split('\n')[5]
    const damaged = text.replace(line, [...line].reverse().join(''))
    expect(await open(damaged, 2)).toEqual({
      shares: [],
      problems: [expect.stringContaining('Share 2 is bad')],
    })
    expect((await open(damaged, 3)).shares).toHaveLength(1)
  })

  test('when it comes from another split', async () => {
    const [stray] = makeShares(entropy, 3, 5)
    const message = await encrypt({
      message: await createMessage({ binary: stray.bytes }),
      encryptionKeys: await readKey({ armoredKey: certificates[0] }),
    })
    const mixed = message + text.slice(text.indexOf('-----BEGIN', 1))
    expect(await open(mixed, 1)).toEqual({
      shares: [],
      problems: [expect.stringMatching(/Share 1 is bad: it was not signed/)],
    })
    expect(() => collected([stray], parseShardFile(text))).toThrow('Share 1 is bad')
    const unpinned = collected([stray, ...makeShares(entropy, 2, 2)])
    expect([unpinned.mnemonic(), unpinned.strays]).toEqual([MNEMONIC, [stray]])
  })
})

test('a shard file survives mail and editors, and other files are refused', async () => {
  const mangled = `Our shards:\n${text.replaceAll('\n\n', '\n').replaceAll('\n', ' \r\n\t')}`
  expect((await open(mangled, 4)).shares).toHaveLength(1)
  const [file, key] = [text, keys[3].secret].map((armor) => armor.replaceAll(' ', '\u00a0'))
  expect((await openShares(parseShardFile(file), await keyFileHolder(key))).shares).toHaveLength(1)
  expect(() => parseShardFile(certificates[0])).toThrow('not a shard file')
  expect(() => parseShardFile(text.replaceAll('shard 1,', 'shard 2,'))).toThrow('newer release')
})

test('one key cannot be two holders', async () => {
  await expect(
    createShardFile(MNEMONIC, { threshold: 2, certificates: [certificates[0], certificates[0]] }),
  ).rejects.toThrow('Holders 1 and 2')
})

test.skipIf(missing('gpg', 'gnupg'))(
  'keys made by GnuPG hold shares, and GnuPG reads a share',
  async () => {
    const { keyfork, agent, save, dir } = machine()
    const gpg = gnupg()
    await gpg('--passphrase pw --quick-generate-key curve future-default default')
    await gpg('--passphrase= --quick-generate-key rsa rsa2048 encr')
    save('both.asc', await gpg('-a --export'))
    await gpg(`--passphrase pw -o ${dir}/curve.gpg --export-secret-keys curve`)
    save('rsa.asc', await gpg('-a --export-secret-keys rsa'))
    const made = await keyfork('shard split --threshold 2 both.asc', MNEMONIC)
    expect(made.stderr).toContain('Holder 2 needs a key file')
    save('shards.asc', made.stdout)
    const { seen } = await agent('recover shard shards.asc curve.gpg rsa.asc', 'pw\n')
    expect(seen.stderr).toContain(seedFingerprint(seed))
    const { armored } = parseShardFile(made.stdout).messages[0]
    await gpg(`--passphrase pw --try-all-secrets -o ${dir}/share --decrypt`, armored)
    expect(readShare(readFileSync(join(dir, 'share')), 'It')).toMatchObject({
      index: 1,
      threshold: 2,
    })
  },
)

test.skipIf(missing('gpg', 'gnupg'))(
  'a protected export of the encryption subkey alone is a holder',
  async () => {
    const gpg = gnupg()
    await gpg('--passphrase pw --quick-generate-key curve ed25519 cert')
    const [, fingerprint] = /^fpr:+(\w+)/m.exec(await gpg('--with-colons --list-keys'))
    await gpg(`--passphrase pw --quick-add-key ${fingerprint} cv25519 encr`)
    const file = await createShardFile(MNEMONIC, {
      threshold: 2,
      certificates: [await gpg('-a --export'), certificates[0]],
    })
    const subkey = await gpg('--passphrase pw -a --export-secret-subkeys curve')
    const holder = await keyFileHolder(subkey, { passphrase: async () => 'pw' })
    expect((await openShares(parseShardFile(file), holder)).shares).toMatchObject([{ index: 1 }])
    await expect(keyFileHolder(subkey, { passphrase: async () => 'no' })).rejects.toMatchObject({
      code: 'wrong_secret',
    })
  },
)

test('a key whose subkeys alone are protected asks for its passphrase', async () => {
  const key = await readPrivateKey({ armoredKey: keys[0].secret })
  for (const { keyPacket } of key.subkeys) await keyPacket.encrypt('pw')
  const holder = await keyFileHolder(key.armor(), { passphrase: async () => 'pw' })
  expect((await openShares(parseShardFile(text), holder)).shares).toHaveLength(1)
})

describe('the wizard with key files', () => {
  const WIZARD =
    'wizard generate-shard-secret --threshold 2 --max 3 --keys-per-shard 1 --key-dir keys'

  test('makes a seed that two holders recover, whatever a third does', async () => {
    const { keyfork, agent, save } = machine()
    const made = await keyfork(WIZARD, 'first\n\n\n')
    expect(made.stderr).toContain('Recovery is proved')
    save('shards.asc', made.stdout)
    save('stranger.asc', keys[0].secret)
    const alone = await keyfork(
      'recover shard shards.asc keys/holder-2.asc keys/holder-2.asc keys/holder-1.asc',
      'wrong\n',
    )
    expect(alone.status).toBe(1)
    expect(alone.stderr).toMatch(
      /Share 2 is in already[\s\S]*does not open with that passphrase[\s\S]*Only 1 of the 2/,
    )
    const fingerprint = /fingerprint: (\w+)/.exec(made.stderr)[1]
    const { seen } = await agent(
      'recover shard shards.asc stranger.asc keys/holder-1.asc',
      'first\n"~/keys/holder-3.asc"\n',
    )
    expect(seen.stderr).toContain('stranger.asc opens no good share')
    expect(seen.stderr).toContain(`Seed fingerprint: ${fingerprint}`)
  })

  test('leaves nothing when it is cut short, and overwrites nothing', async () => {
    const { keyfork, save, dir } = machine()
    expect(await keyfork(`${WIZARD} -o shards.asc`, '\n')).toMatchObject({ status: 1, stdout: '' })
    expect([readdirSync(join(dir, 'keys')), existsSync(join(dir, 'shards.asc'))]).toEqual([
      [],
      false,
    ])
    save('keys/holder-3.asc', 'mine')
    expect((await keyfork(WIZARD, '\n\n\n')).stderr).toContain('holder-3.asc exists already')
    expect(readdirSync(join(dir, 'keys'))).toEqual(['holder-3.asc'])
  })
})
