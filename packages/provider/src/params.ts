import { ProviderError } from './errors.js'

/** What a profile stores for one provider, in the clear. */
export type Params = Readonly<Record<string, string>>

/** The error for a stored param that cannot be used. `problem` goes on from its name: `is too long`. */
export function invalidParam(key: string, problem: string): ProviderError {
  const message = `The param ${key} ${problem}. Restore the profile from a backup.`
  return new ProviderError('invalid_params', message)
}

/** Reads a param that must be there. */
export function textParam(params: Params, key: string): string {
  const value = params[key]
  if (!value) throw invalidParam(key, 'is missing')
  return value
}

/** Reads a hex param, of exactly `length` bytes if that is given. */
export function hexParam(params: Params, key: string, length?: number): Uint8Array {
  const text = textParam(params, key)
  if (text.length % 2 || /[^0-9a-f]/i.test(text)) throw invalidParam(key, 'is not hex')
  if (length !== undefined && text.length !== length * 2) {
    throw invalidParam(key, `is not ${length} bytes long`)
  }
  return new Uint8Array(Buffer.from(text, 'hex'))
}

/** 32 random bytes, in hex. */
export function newSalt(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString('hex')
}
