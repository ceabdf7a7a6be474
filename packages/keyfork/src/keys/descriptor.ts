// Output descriptors: BIP-380, with BIP-389's two paths in one.
const ALPHABET =
  "0123456789()[],'/*abcdefgh@:$%{}IJKLMNOPQRSTUVWXYZ&+-.;<=>?!^_|~" +
  'ijklmnopqrstuvwxyzABCDEFGH`#"\\ '
const CHECKSUM_ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
const GENERATOR = [0xf5dee51989n, 0xa9fdca3312n, 0x1bab10e32dn, 0x3706b1677an, 0x644d626ffdn]
const CHECKSUM_LENGTH = 8

/** Each character gives its low five bits, and every three together give their high bits. */
function symbolsOf(text: string): number[] {
  return (text.match(/.{1,3}/g) ?? []).flatMap((triple) => {
    const places = [...triple].map((char) => ALPHABET.indexOf(char))
    const high = places.reduce((sum, place) => sum * 3 + (place >> 5), 0)
    return [...places.map((place) => place & 31), high]
  })
}

function absorb(state: bigint, symbol: number): bigint {
  const shifted = (BigInt.asUintN(35, state) << 5n) ^ BigInt(symbol)
  return GENERATOR.reduce(
    (sum, term, bit) => ((state >> BigInt(35 + bit)) & 1n ? sum ^ term : sum),
    shifted,
  )
}

export function withChecksum(descriptor: string): string {
  const padded = [...symbolsOf(descriptor), ...Array<number>(CHECKSUM_LENGTH).fill(0)]
  const digits = (padded.reduce(absorb, 1n) ^ 1n).toString(32).padStart(CHECKSUM_LENGTH, '0')
  return `${descriptor}#${digits.replace(/./g, (digit) => CHECKSUM_ALPHABET.charAt(Number.parseInt(digit, 32)))}`
}

/** The receiving and change addresses of an account. An older agent tells no `masterFingerprint`. */
export function accountDescriptor(
  extendedKey: string,
  { script, path, masterFingerprint }: { script: string; path: string; masterFingerprint?: number },
): string {
  const seed = masterFingerprint?.toString(16).padStart(8, '0')
  const origin = seed ? `[${seed}${path.slice(1).replaceAll("'", 'h')}]` : ''
  return withChecksum(`${script}(${origin}${extendedKey}/<0;1>/*)`)
}
