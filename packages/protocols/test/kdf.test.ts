import { execFileSync } from 'node:child_process'
import { createHmac, hkdfSync, pbkdf2Sync } from 'node:crypto'
import { missing } from '@keywick/testkit/needs'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import {
  argon2id,
  bcrypt,
  bcryptCheck,
  hkdf,
  hkdfKeys,
  pbkdf1,
  pbkdf2,
  scrypt,
  scryptKeys,
} from '../src/index.js'
import { bytes, hex, utf8 } from './bytes.js'
import answers from './fixtures/known-answers.json'

describe("PyCryptodome's answers", () => {
  test.each(answers.pbkdf1)('PBKDF1 %#', ({ password, salt, dkLen, count, hash, key }) => {
    expect(
      hex(pbkdf1(bytes(password), bytes(salt), { length: dkLen, iterations: count, hash })),
    ).toBe(key)
  })

  test.each(answers.pbkdf2)('PBKDF2 %#', async ({ password, salt, dkLen, count, hash, key }) => {
    const prf = (secret, data) => createHmac(hash, secret).update(data).digest()
    for (const choice of [{ hash }, { prf }]) {
      const options = { length: dkLen, iterations: count, ...choice }
      expect(hex(await pbkdf2(bytes(password), bytes(salt), options))).toBe(key)
    }
  })

  test.each(answers.hkdf)('HKDF %#', ({ master, key_len, salt, hash, num_keys, context, keys }) => {
    const options = {
      length: key_len,
      count: num_keys,
      hash,
      salt: bytes(salt),
      info: bytes(context),
    }
    expect(hkdfKeys(bytes(master), options).map(hex)).toEqual(keys)
  })

  test.each(answers.scrypt)(
    'scrypt %#',
    async ({ password, salt, key_len, N, r, p, num_keys, keys }) => {
      const options = { length: key_len, count: num_keys, N, r, p }
      expect((await scryptKeys(bytes(password), bytes(salt), options)).map(hex)).toEqual(keys)
    },
  )

  test.each(answers.bcrypt)('bcrypt %#', async ({ password, cost, salt, hash }) => {
    expect(await bcrypt(bytes(password), { cost, salt: bytes(salt) })).toBe(hash)
    for (const prefix of ['$2a$', '$2b$', '$2y$']) {
      expect(await bcryptCheck(bytes(password), prefix + hash.slice(4))).toBe(true)
      expect(await bcryptCheck('another', prefix + hash.slice(4))).toBe(false)
    }
  })
})

test('HKDF agrees with OpenSSL', () => {
  const data = fc.uint8Array({ maxLength: 100 })
  fc.assert(
    fc.property(data, data, data, fc.integer({ min: 1, max: 200 }), (input, salt, info, length) => {
      expect(hex(hkdf(input, { salt, info, length }))).toBe(
        hex(hkdfSync('sha256', input, salt, info, length)),
      )
    }),
  )
})

test('a text password is Latin-1, as in PyCryptodome, or refused', async () => {
  expect(hex(await pbkdf2('é', 'salt'))).toBe(
    hex(pbkdf2Sync(bytes('e9'), 'salt', 1000, 16, 'sha1')),
  )
  await expect(pbkdf2('€', 'salt')).rejects.toThrow('Latin-1')
})

const salt = utf8('sixteen byte sal')

test.each([
  ['8 bytes', () => pbkdf1('p', salt, { length: 16 })],
  ['1 to 20', () => pbkdf1('p', salt.slice(8), { length: 21 })],
  ['not both', () => pbkdf2('p', salt, { hash: 'sha1', prf: () => salt })],
  ['one of', () => hkdf(salt, { hash: 'toString' })],
  ['1 to 8160', () => hkdfKeys(salt, { count: 256 })],
  ['power of two', () => scrypt('p', salt, { length: 8, N: 12, r: 1, p: 1 })],
  ['2 GiB', () => scrypt('p', salt, { length: 8, N: 2 ** 30, r: 8, p: 1 })],
  ['72 bytes', () => bcrypt('x'.repeat(73), { cost: 4 })],
  ['NUL', () => bcrypt('a\0b', { cost: 4 })],
  ['4 to 31', () => bcrypt('a', { cost: 3 })],
  ['not a bcrypt hash', () => bcryptCheck('a', '$2x$04$short')],
  ['memory', () => argon2id('a', salt, { time: 1, memory: 2 ** 30, threads: 1 })],
  ['empty', () => argon2id('', salt, { time: 1, memory: 8, threads: 1 })],
])('refuses, naming "%s"', async (message, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: 'invalid_argument',
    message: expect.stringContaining(message),
  })
})

describe('Argon2id', () => {
  const costs = { time: 2, memory: 1024, threads: 3 }

  test.skipIf(missing('argon2'))('matches the reference program', async () => {
    const args = ['sixteen byte sal', '-id', '-t', '2', '-k', '1024', '-p', '3', '-r']
    const expected = execFileSync('argon2', args, { input: 'grün 🍏', encoding: 'utf8' }).trim()
    expect(hex(await argon2id('grün 🍏', salt, costs))).toBe(expected)
  })

  test('is the same on both engines', async () => {
    const options = fc.record({
      time: fc.integer({ min: 1, max: 3 }),
      memory: fc.integer({ min: 32, max: 300 }),
      threads: fc.integer({ min: 1, max: 4 }),
      length: fc.integer({ min: 4, max: 100 }),
    })
    await fc.assert(
      fc.asyncProperty(fc.uint8Array({ minLength: 1 }), options, async (password, chosen) => {
        const wasm = await argon2id(password, salt, { ...chosen, engine: 'wasm' })
        expect(await argon2id(password, salt, chosen)).toEqual(wasm)
      }),
      { numRuns: 25 },
    )
  })

  test('falls back when the add-on does not load', async () => {
    const native = await argon2id('a', salt, costs)
    const load = vi.fn(() => {
      throw new Error('No binary for this platform')
    })
    const builtin = vi.spyOn(process, 'getBuiltinModule').mockImplementation(load)
    vi.doMock('@node-rs/argon2', load)
    expect(await argon2id('a', salt, costs)).toEqual(native)
    expect(load).toHaveBeenCalledTimes(2)
    builtin.mockRestore()
    vi.doUnmock('@node-rs/argon2')
  })
})

test('Argon2id says so when WebAssembly cannot get the memory', async () => {
  const costs = { time: 1, memory: 3 * 2 ** 20, threads: 1, engine: 'wasm' }
  await expect(argon2id('password', new Uint8Array(8), costs)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('@node-rs/argon2'),
  })
})

test("PBKDF2 is Node's own where it can be, and gives the same keys where it cannot", async () => {
  const native = vi.spyOn(process.getBuiltinModule('node:crypto'), 'pbkdf2')
  const derive = () => pbkdf2('pässword', 'salt', { length: 70, iterations: 3, hash: 'sha224' })
  const key = await derive()
  expect(native).toHaveBeenCalledOnce()
  native.mockImplementationOnce(() => {
    throw new Error('unsupported')
  })
  expect(await derive()).toStrictEqual(key)
  native.mockRestore()
})
