import { unescape as decodeUrlText } from 'node:querystring'

/** Shorter parts of a secret are too likely to be ordinary words. */
const MIN_PART_LENGTH = 6
const SECRET_NAME =
  /token|key$|key\b|secret|pass|pwd|sig$|signature|sid$|session|auth$|credential|^code$/i
const PAIRS = /(?:^|[\s,;&?])([\w.-]+) *= *(?:"([^"]+)"|([^\s,;&"=][^\s,;&"]*))/g

const looksRandom = (text: string) =>
  /^\S{16,}$/.test(text) && /\d/.test(text) && /[a-z]/i.test(text)

/** The values in `token=x`, or the secret ones among `a=x; b=y`. */
function pairedValues(text: string): string[] {
  const pairs = [...text.matchAll(PAIRS)].map(([, name = '', quoted, bare]) => ({
    name,
    value: quoted ?? bare ?? '',
  }))
  return pairs
    .filter(({ name, value }) => pairs.length === 1 || SECRET_NAME.test(name) || looksRandom(value))
    .flatMap(({ value }) => [value, decodeUrlText(value)])
}

/** The password of a login, and its name too where that is the key. */
function loginParts(login: string): string[] {
  const [, name = '', password = ''] = /^([^\s:/]*):(?!\/)(\S*)$/.exec(login) ?? []
  return looksRandom(name) ? [name, password] : [password]
}

/** What an upstream might echo alone: the token of "Bearer x" or "Token token=x", or a password. */
export function partsOf(secret: string): string[] {
  const text = secret.trim()
  const [, scheme = '', credential = ''] = /^([a-z][\w-]*) +(\S+)$/i.exec(text) ?? []
  const pair = /^basic$/i.test(scheme) ? Buffer.from(credential, 'base64').toString() : ''
  const password = URL.parse(text)?.password ?? ''
  const parts = [
    credential,
    pair,
    pair.slice(pair.indexOf(':') + 1),
    ...[text, credential, pair].flatMap(loginParts),
    password,
    decodeUrlText(password),
    ...(text.includes('-----BEGIN') ? [] : pairedValues(text)),
    text.replace(/^(["'])(.*)\1$/s, '$2'),
  ]
  return parts.filter((part) => part.length >= MIN_PART_LENGTH)
}

/** The credentials in an address's query, such as the value of `api_key`. */
export function credentialsInUrl(text: string): { name: string; value: string }[] {
  const url = /^https?:\/\/[^?]*\?/i.test(text) ? URL.parse(text) : null
  const isCredential =
    /(^|[_-]|api|access|auth)(key|token)$|secret|password|^(sig|signature|auth|code|appid)$/i
  return [...(url?.searchParams ?? [])]
    .filter(([name, value]) => value !== '' && isCredential.test(name))
    .map(([name, value]) => ({ name, value }))
}

/** Short, or a plain word or number: other text holds it by chance. */
export const isWeak = (secret: string): boolean => /^(.{1,7}|\d{8,11}|[a-z]{8,9})$/s.test(secret)
