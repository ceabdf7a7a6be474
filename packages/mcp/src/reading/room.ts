import { estimateTokens, isWithinTokens } from './tokens.js'

/** Clients start to refuse a result at 25,000. */
const MAX_TOKENS = 24_000
/** An admin who allows more than the default 60,000 characters allows more tokens too. */
const TOKENS_PER_CHARACTER = MAX_TOKENS / 60_000

/** How much text a reply, or a part of one, may have. */
export interface Room {
  characters: number
  tokens: number
}

export const roomOf = (characters: number): Room => ({
  characters,
  tokens: Math.max(MAX_TOKENS, characters * TOKENS_PER_CHARACTER),
})

export const fits = (text: string, room: Room): boolean =>
  text.length <= room.characters && isWithinTokens(text, room.tokens)

/** What is left beside a text. */
export const roomBeside = (text: string, room: Room): Room => ({
  characters: room.characters - text.length,
  tokens: room.tokens - estimateTokens(text),
})

/** The longest text that `render` makes and that fits, given ever fewer characters to spend. */
export function shrinkToFit(
  room: Room,
  render: (characters: number) => string,
): string | undefined {
  for (let characters = room.characters; characters > 0; ) {
    const text = render(characters)
    const share = Math.min(room.characters / text.length, room.tokens / estimateTokens(text))
    if (share >= 1) return text
    characters = Math.floor(Math.min(characters, text.length) * share * 0.99) - 1
  }
  return undefined
}
