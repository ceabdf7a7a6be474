import { isUtf8 } from 'node:buffer'

const SNIFFED_BYTES = 1024
const BINARY_TYPE =
  /^(image\/(?!svg)|audio\/|video\/|font\/|application\/(pdf|zip|gzip|x-tar|wasm|.*protobuf|vnd\.openxml))/i
const TEXT_TYPE = /^text\/|json|xml|yaml|csv|javascript|urlencoded/i

function bomEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined
}

/** UTF-16 with no mark: Latin text has a zero in every other byte. */
function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 === 1 || (bytes[0] !== 0 && bytes[1] !== 0)) return
  const start = bytes.subarray(0, 64)
  const zeros = (parity: number) => start.filter((byte, at) => at % 2 === parity && !byte).length
  if (zeros(0) === 0 && zeros(1) > start.length / 4) return 'utf-16le'
  return zeros(1) === 0 && zeros(0) > start.length / 4 ? 'utf-16be' : undefined
}

function encodingInMarkup(bytes: Buffer, type: string): string | undefined {
  if (/json/i.test(type)) return undefined
  const start = bytes.toString('latin1', 0, SNIFFED_BYTES)
  const label =
    /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(start)?.[1] ??
    /^@charset "([\w-]+)"/.exec(start)?.[1] ??
    (/html/i.test(type) ? /<meta[^>]*charset\s*=\s*["']?([\w-]+)/i.exec(start)?.[1] : undefined)
  // A declaration that could be read as ASCII is not in UTF-16.
  return label && /^utf-?16/i.test(label) ? 'utf-8' : label
}

function decodeAs(encoding: string | undefined, bytes: Buffer): string | undefined {
  if (encoding === undefined) return undefined
  if (/^utf-?8$/i.test(encoding)) return bytes.toString('utf8', bomEncoding(bytes) ? 3 : 0)
  try {
    const decoder = new TextDecoder(encoding)
    // As a stream, because some versions of Node otherwise read windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    return undefined
  }
}

/** A stray NUL does not make a log binary. */
function looksBinary(bytes: Buffer): boolean {
  const start = bytes.subarray(0, SNIFFED_BYTES)
  const controls = start.filter((byte) => byte < 8 || (byte > 13 && byte < 32 && byte !== 27))
  return controls.length > Math.max(1, start.length / 20)
}

/** A body's text, decoded as a browser would, or nothing if it is not text. */
export function decodeText(bytes: Buffer, type: string): string | undefined {
  if (BINARY_TYPE.test(type)) return undefined
  const declared =
    decodeAs(bomEncoding(bytes), bytes) ??
    decodeAs(wideEncoding(bytes), bytes) ??
    decodeAs(/charset\s*=\s*["']?([\w-]+)/i.exec(type)?.[1], bytes) ??
    decodeAs(encodingInMarkup(bytes, type), bytes)
  if (declared !== undefined) return declared
  const isTextType = TEXT_TYPE.test(type)
  if (isUtf8(bytes)) return isTextType || !looksBinary(bytes) ? bytes.toString() : undefined
  if (looksBinary(bytes) || (type !== '' && !isTextType)) return undefined
  // One damaged character in UTF-8 must not garble all the others.
  const lossy = bytes.toString()
  return /[^\p{ASCII}\uFFFD]/u.test(lossy) && /json/i.test(type)
    ? lossy
    : decodeAs('windows-1252', bytes)
}
