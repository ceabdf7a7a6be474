import { entropyToMnemonic } from '@scure/bip39'
import { expect, test } from 'vitest'
import { deriveWallet, mnemonicToSeed, parseMnemonic, seedSource } from '../src/index.js'
import { withChecksum } from '../src/keys/descriptor.js'
import { machine } from './helpers.js'

const ABOUT = `${'abandon '.repeat(11)}about`
const source = seedSource(mnemonicToSeed(ABOUT))

test("a descriptor's checksum is that of BIP-380", () => {
  expect(withChecksum('raw(deadbeef)')).toBe('raw(deadbeef)#89f8spxm')
})

test.each([
  ['bitcoin', 'wpkh([73c5da0a/84h/0h/0h]'],
  ['bitcoin-taproot', 'tr([73c5da0a/86h/0h/0h]'],
  ['bitcoin-legacy', 'pkh([73c5da0a/44h/0h/0h]'],
])('a %s descriptor names the script, the origin and both chains', async (coin, start) => {
  const bare = await deriveWallet(source, { coin })
  const described = await deriveWallet(source, { coin, descriptor: true })
  for (const half of ['secret', 'public']) {
    expect(described[half]).toBe(`${withChecksum(`${start}${bare[half].trim()}/<0;1>/*)`)}\n`)
  }
})

test('the command tells the path on stderr, and prints a descriptor on request', async () => {
  const { agent, keyfork } = machine()
  await agent('recover mnemonic', ABOUT)
  expect(await keyfork('derive wallet --public --account 2')).toMatchObject({
    stdout: expect.stringMatching(/^xpub\w+\n$/),
    stderr: expect.stringMatching(/m\/84'\/0'\/2'.*--descriptor/s),
  })
  expect((await keyfork('derive wallet --public --descriptor')).stdout).toBe(
    (await deriveWallet(source, { descriptor: true })).public,
  )
  expect((await keyfork('derive wallet --coin ethereum --descriptor')).stderr).toContain(
    'Only Bitcoin',
  )
})

test.each([
  ['spanish', 'Spanish'],
  ['french', 'French'],
  ['japanese', 'Japanese'],
  ['korean', 'Korean'],
  ['traditional-chinese', 'Chinese'],
])('a %s mnemonic is named as such, without English guesses', async (list, language) => {
  const { wordlist } = await import(/* @vite-ignore */ `@scure/bip39/wordlists/${list}.js`)
  const mnemonic = entropyToMnemonic(
    Uint8Array.from({ length: 16 }, (_, index) => index * 37),
    wordlist,
  )
  expect(() => parseMnemonic(mnemonic.normalize('NFC'))).toThrow(
    `is in ${language}, and only English`,
  )
})
