import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { errorMessage, typedPath } from '@keywick/support'
import type { ProviderContext } from './context.js'
import { ProviderError } from './errors.js'
import { hexParam, newSalt, type Params } from './params.js'
import type { Provider } from './provider.js'
import { readKeyFile } from './ssh/key-file.js'
import { derivedKey, expand, type KeyMaterial } from './ssh/key-material.js'
import { spellingsOf, withTypedSecret } from './typed-secret.js'

const USUAL_NAMES = ['id_ed25519', 'id_ecdsa', 'id_rsa']

const usualKeys = () =>
  USUAL_NAMES.map((name) => join(homedir(), '.ssh', name)).filter((path) => existsSync(path))

const absolute = (typed: string) => resolve(typedPath(typed))

async function load(
  path: string,
  context: ProviderContext,
  expected?: string,
): Promise<KeyMaterial> {
  const check = (fingerprint: string | undefined) => {
    if (!expected || !fingerprint || fingerprint === expected) return
    const message = `${path} is the key ${fingerprint}, but ${expected} was enrolled.`
    throw new ProviderError('wrong_secret', message)
  }
  const file = await readKeyFile(path)
  check(file.fingerprint)
  const attempt = async (typed: string) => {
    for (const spelling of spellingsOf(typed)) {
      const material = await file.open(spelling)
      if (material) return material
    }
    throw new ProviderError('wrong_secret', `Wrong passphrase for ${path}.`)
  }
  const material = await (file.encrypted
    ? withTypedSecret(context, 'Key passphrase', attempt)
    : attempt(''))
  check(material.fingerprint)
  return material
}

function secretOf({ bytes }: KeyMaterial, params: Params): Uint8Array {
  const secret = expand(bytes, hexParam(params, 'salt'), 'cryptkey-ssh-provider')
  bytes.fill(0)
  return secret
}

async function pathToEnroll(context: ProviderContext): Promise<string> {
  if (context.given.keyPath) return context.given.keyPath
  if (/^([/~.]|[A-Za-z]:[/\\])/.test(context.id)) return context.id
  const [usual] = usualKeys()
  // A script's empty line skips, so it never enrols a key that it did not name.
  if (!usual || !context.interactive) return context.askLine({ label: 'Path of the private key' })
  const hint = `enter for ~/.ssh/${basename(usual)}`
  return context.askLine({ label: 'Key file', hint, fallback: usual })
}

async function pathToDerive(params: Params, context: ProviderContext): Promise<string> {
  const stored = params.path && absolute(params.path)
  if (context.given.keyPath) return context.given.keyPath
  // A script's next line is meant for the next provider, so only a person is asked for a new path.
  if (stored && (existsSync(stored) || !context.interactive)) return stored
  if (stored) context.progress(`There is no key at ${stored}.`)
  return context.askLine({ label: 'Path of the private key' })
}

async function describe(path: string): Promise<string> {
  const file = await readKeyFile(path)
  const opened = file.encrypted ? undefined : await file.open('')
  opened?.bytes.fill(0)
  return [path, (opened ?? file).fingerprint, file.encrypted && '(encrypted)']
    .filter(Boolean)
    .join(' ')
}

/** An Ed25519, RSA or ECDSA private key file, in OpenSSH's format or PEM, encrypted or not. */
export function sshKeyProvider(): Provider {
  return {
    type: 'sshkey',
    description: 'An SSH private key file',
    checkParams: (params) => void hexParam(params, 'salt'),
    async enroll(context) {
      const path = absolute(await pathToEnroll(context))
      const material = await load(path, context)
      const { fingerprint, comment } = material
      const params = { salt: newSalt(), fingerprint, path }
      const secret = secretOf(material, params)
      if (await context.target?.derivesSshKey({ fingerprint, comment }))
        throw derivedKey(fingerprint)
      context.progress(`Using the key ${fingerprint}`)
      return { params, secret }
    },
    async derive(params, context) {
      const path = absolute(await pathToDerive(params, context))
      return secretOf(await load(path, context, params.fingerprint), params)
    },
    // A file that cannot be read fails without a question, so it too needs no person.
    unattended: ({ path = '' }) =>
      readKeyFile(absolute(path)).then(
        (file) => !file.encrypted,
        () => true,
      ),
    async inspect() {
      const findings = await Promise.all(
        usualKeys().map((path) => describe(path).catch(errorMessage)),
      )
      if (findings.length === 0) findings.push('No key in ~/.ssh. A key at any other path will do.')
      return { available: true, findings }
    },
  }
}
