import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  createProfile,
  defaultProviders,
  deriveKey,
  ProfileStore,
  rekeyProfile,
} from '../src/index.js'
import { cheap, given, hex, mixed, workspace } from './setup.js'

const knowing = (...ids) => ({
  given: Object.fromEntries(ids.map((id) => [id, { passphrase: id }])),
})

/** Hardware that needs no person, and always gives the same secret unless told otherwise. */
const chip = (derive = async () => new Uint8Array(32).fill(1)) =>
  defaultProviders([
    {
      type: 'chip',
      description: 'A chip',
      hardware: true,
      unattended: () => true,
      enroll: async () => ({ secret: new Uint8Array(32).fill(1), params: {} }),
      derive,
    },
  ])

test('a new profile is private, and opens with any two of three', async () => {
  const store = new ProfileStore(join(workspace().dir, 'new'))
  const add = [cheap('a'), cheap('b'), { type: 'recovery', options: cheap().options }]
  const { path, revealed, warnings } = await createProfile(store, 'main', { add })
  expect([statSync(store.dir).mode & 0o777, statSync(path).mode & 0o777, warnings]).toEqual([
    0o700,
    0o600,
    [],
  ])
  const profile = await store.load('main')
  const key = await deriveKey(profile, knowing('a', 'b'))
  for (const id of ['a', 'b']) {
    const given = { ...knowing(id).given, 'recovery-1': { passphrase: revealed[0].value } }
    expect(await deriveKey(profile, { given })).toEqual(key)
  }
})

test('warns about hardware and about needing nobody, and can be stopped there', async () => {
  const { store } = workspace()
  const options = { providers: chip(), add: [{ type: 'chip' }, { type: 'chip' }, cheap('a')] }
  await expect(
    createProfile(store, 'p', { ...options, acceptWarnings: () => false }),
  ).rejects.toThrow('Cancelled')
  const { warnings, profile } = await createProfile(store, 'p', options)
  expect(warnings.map(({ code }) => code)).toEqual(['hardware_lockout', 'unattended'])
  expect(await deriveKey(profile, { providers: chip(), unattended: true })).toHaveLength(32)
})

test('a profile that would not open is not saved', async () => {
  const { store } = workspace()
  const options = {
    providers: chip(async () => randomBytes(32)),
    add: [{ type: 'chip' }, cheap('a')],
    force: true,
  }
  await expect(createProfile(store, 'mixed', options)).rejects.toMatchObject({
    code: 'proof_failed',
  })
  expect(readFileSync(store.path('mixed'), 'utf8')).toBe(mixed.toml)
})

test('no run of force and rekey loses a key, and a backup can be restored', async () => {
  const { store, dir } = workspace()
  const add = [cheap('a'), cheap('b')]
  await expect(createProfile(store, 'mixed', { add })).rejects.toMatchObject({
    code: 'profile_exists',
  })
  const { backupPath, profile } = await createProfile(store, 'mixed', { add, force: true })
  expect(readFileSync(backupPath, 'utf8')).toBe(mixed.toml)
  await rekeyProfile(store, 'mixed', { ...knowing('a', 'b'), add: [cheap('c')] })
  expect(readFileSync(`${backupPath}.1`, 'utf8')).toBe(mixed.toml)
  await store.restore('mixed')
  expect(await store.load('mixed')).toEqual(profile)
  expect(readdirSync(dir).sort()).toEqual(['mixed.toml', 'mixed.toml.bak', 'mixed.toml.bak.1'])
  expect(await store.list()).toEqual(['mixed'])
})

test('rekey keeps the keys, is helped by a leaving provider, and writes the file that it read', async () => {
  const { store, dir } = workspace()
  renameSync(store.path('mixed'), store.path('renamed'))
  const change = { remove: ['recovery:paper'], add: [cheap('new')], threshold: 3, backup: false }
  await rekeyProfile(store, 'renamed', { given, ...change })
  expect(readdirSync(dir)).toEqual(['renamed.toml'])
  const profile = await store.load('renamed')
  expect(hex(await deriveKey(profile, { given: { ...given, ...knowing('new').given } }))).toBe(
    mixed.outputs.default,
  )
  await expect(deriveKey(profile, { given })).rejects.toThrow('2 shares found, 3 needed')
})

test.each([
  [{ remove: ['recovery:nope'] }, 'It has: passphrase:words'],
  [{ keep: ['passphrase:words'] }, 'there would be 1'],
  [{ add: [cheap('words')] }, 'already in use'],
  [{ add: [cheap('a\nb')] }, 'control character'],
  [{ given: { ...given, spare: given.words } }, '--remove passphrase:spare'],
])('a rekey that cannot be done changes nothing, %#', async (change, message) => {
  const { store, dir } = workspace()
  await expect(rekeyProfile(store, 'mixed', { given, ...change })).rejects.toThrow(message)
  expect(readdirSync(dir).map((file) => readFileSync(join(dir, file), 'utf8'))).toEqual([
    mixed.toml,
  ])
})

test('a lost provider can be left out on the way', async () => {
  const onFailure = async () => 'omit'
  const { profile } = await rekeyProfile(workspace().store, 'mixed', {
    given: { ...given, spare: {} },
    onFailure,
  })
  expect(profile.providers.map(({ id }) => id)).toEqual(['words', 'paper'])
})

test('rekey does not overwrite a profile that changed meanwhile', async () => {
  const { store } = workspace()
  const other = mixed.toml.replace(/integrity = "\w+"/, `integrity = "${'00'.repeat(32)}"`)
  const frontend = { report: () => writeFileSync(store.path('mixed'), other) }
  await expect(rekeyProfile(store, 'mixed', { given, frontend })).rejects.toMatchObject({
    code: 'profile_changed',
  })
  expect(readFileSync(store.path('mixed'), 'utf8')).toBe(other)
})

test.each([
  ['fingerprint', ['a', 'b', 'a'], ['token:token-1, token:token-3']],
  ['public_key', ['a', 'b', 'b'], ['token:token-2, token:token-3']],
  ['public_key', ['a', 'b', 'c'], []],
])('a key that is enrolled twice is known by its %s (%j)', async (param, keys, named) => {
  const left = [...keys]
  const token = {
    type: 'token',
    enroll: async () => ({ secret: new Uint8Array(32), params: { [param]: left.shift() } }),
    derive: async () => new Uint8Array(32),
  }
  const { warnings } = await createProfile(workspace().store, 'new', {
    providers: defaultProviders([token]),
    add: keys.map(() => ({ type: 'token' })),
  })
  expect(warnings).toEqual(
    named.map((labels) => ({ code: 'same_key', message: expect.stringContaining(labels) })),
  )
})

test('a piv entry without a point of its own is named as exposed', async () => {
  const left = [{}, { peer_key: '04' }]
  const piv = {
    type: 'piv',
    enroll: async () => ({ secret: new Uint8Array(32), params: left.shift() }),
    derive: async () => new Uint8Array(32),
  }
  const { warnings } = await createProfile(workspace().store, 'new', {
    providers: defaultProviders([piv]),
    add: [{ type: 'piv' }, { type: 'piv' }],
  })
  expect(warnings).toEqual([
    { code: 'exposed_share', message: expect.stringContaining('piv:piv-1') },
  ])
})
