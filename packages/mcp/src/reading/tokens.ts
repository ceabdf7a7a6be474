const SAMPLES = 24
const SAMPLE_LENGTH = 48
/** No character is taken for more. */
const MAX_COST = 1.75

const KINDS = [/[aeiouy]/, /[jkqvwxz]/, /[a-z]/, /[A-Z]/, /\d/, / /, /./s]
const SPACE = 5
/** What a character adds: a row for the kind before it, and a column for its own. */
const COSTS = [
  [0.3, 0.5, 0.05, 0.9, 1, 0.3, 0.55],
  [0.1, 1, 0.7, 0.9, 1, 0.3, 0.55],
  [0.05, 1, 0.45, 0.9, 1, 0.3, 0.55],
  [0.2, 0.8, 0.5, 0.65, 1, 0.3, 0.55],
  [1, 1, 1, 1, 0.33, 1, 1],
  [0.5, 0.5, 0.5, 0.6, 1, 0.1, 0.5],
  [0.8, 0.8, 0.8, 1, 1, 0.5, 0.35],
].flat()
const KIND_OF = Uint8Array.from({ length: 128 }, (_, code) =>
  KINDS.findIndex((kind) => kind.test(String.fromCharCode(code))),
)
const DIGIT = 4
const REPEAT_COST = 0.13

function costOutsideAscii(code: number): number {
  if (code >= 0x3400 && code < 0xa000) return MAX_COST
  // Latin with accents and Cyrillic are cheaper than other scripts.
  return code < 0x370 || (code >= 0x400 && code < 0x530) ? 0.7 : 1.2
}

/**
 * About how many tokens a model makes of a text. A token ends where the kind of character changes,
 * which is why ids and numbers cost three times what prose does. It errs on the high side.
 */
export function estimateTokens(text: string, start = 0, end = text.length): number {
  let tokens = 0
  let codeBefore = 0
  let kindBefore = SPACE
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index)
    const kind = code < 128 ? (KIND_OF[code] ?? SPACE) : SPACE
    if (code >= 128) tokens += costOutsideAscii(code)
    else if (code === codeBefore && kind !== DIGIT) tokens += REPEAT_COST
    else tokens += COSTS[kindBefore * KINDS.length + kind] ?? 1
    codeBefore = code
    kindBefore = kind
  }
  return tokens
}

/** Whether a text has at most so many tokens. Only one that a sample puts near that is read whole. */
export function isWithinTokens(text: string, maxTokens: number): boolean {
  if (text.length * MAX_COST <= maxTokens) return true
  const stride = Math.floor(text.length / SAMPLES)
  if (stride > 4 * SAMPLE_LENGTH) {
    let sampled = 0
    for (let start = 0; start < SAMPLES * stride; start += stride)
      sampled += estimateTokens(text, start, start + SAMPLE_LENGTH)
    if ((sampled * stride) / SAMPLE_LENGTH < 0.85 * maxTokens) return true
  }
  return estimateTokens(text) <= maxTokens
}
