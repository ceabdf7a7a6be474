// JSON numbers that a double would change: long ids, and amounts with many decimals.
import { isRecord } from './json.js'

/** Such a number stands as `{ [EXACT]: digits }`, which survives any library on the way. */
const EXACT = 'wick:number'
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi
const SUSPECT = /\d[\d.]{15}|\d[eE][+-]?\d{3,}(?:[\s,\]}]|$)/
const MARKERS = /"[^"\\]*(?:\\.[^"\\]*)*"|\{"wick:number":"([^"]*)"\}/g

/** The digits and the power of ten, whichever way the number is written. */
function canonical(text: string): string {
  const [, whole = '', fraction = '', power = 0] = /(\d+)\.?(\d*)(?:e(.+))?/i.exec(text) ?? []
  const digits = (whole + fraction).replace(/^0+/, '')
  let length = digits.length
  while (digits[length - 1] === '0') length--
  return length === 0
    ? '0'
    : `${digits.slice(0, length)}e${+power + digits.length - fraction.length}`
}

/** Whether a text is a JSON number that would not be the same after a trip through a double. */
export function isInexact(text: string): boolean {
  if (!SUSPECT.test(text) || !NUMBER.test(text)) return false
  const value = Number(text)
  if (/^-?\d+$/.test(text)) return !Number.isSafeInteger(value)
  if (String(value) === text) return false
  return !Number.isFinite(value) || canonical(text) !== canonical(String(value))
}

function replaceInexact(json: string, replace: (digits: string) => string): string {
  if (!SUSPECT.test(json)) return json
  return json.replace(TOKENS, (token) =>
    token[0] !== '"' && isInexact(token) ? replace(token) : token,
  )
}

/** Valid JSON, with each such number as a string. */
export const quoteInexact = (json: string): string =>
  replaceInexact(json, (digits) => `"${digits}"`)

/** JSON, with each such number as its stand-in. */
export const markInexact = (json: string): string =>
  replaceInexact(json, (digits) => JSON.stringify(exactNumber(digits)))

export const exactNumber = (digits: string): object => ({ [EXACT]: digits })

/** The digits of a stand-in. */
export function exactDigits(value: unknown): string | undefined {
  const digits = isRecord(value) ? value[EXACT] : undefined
  const isStandIn = typeof digits === 'string' && Object.keys(value as object).length === 1
  return isStandIn && NUMBER.test(digits) ? digits : undefined
}

/** `JSON.parse`, but a number that it would round becomes a stand-in. */
export const parseExactJson = (json: string): unknown => JSON.parse(markInexact(json))

/** `JSON.stringify`, but a stand-in becomes its number again. */
export function stringifyExact(value: unknown): string {
  const json = JSON.stringify(value)
  if (!json.includes(EXACT)) return json
  return json.replace(MARKERS, (token, digits = '') => (NUMBER.test(digits) ? digits : token))
}
