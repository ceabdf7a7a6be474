const HTML_TAG =
  /<\/?(?:a|b|br|code|div|em|h[1-6]|i|li|ol|p|pre|span|strong|table|td|th|tr|ul)(?:\s[^<>]*)?\/?>/gi

/** In order. A document's lines may have been joined, so none of these relies on a line's start. */
const NOISE: [RegExp, string][] = [
  [/```[\s\S]*?(?:```|$)/g, ' '],
  [/!\[[^[\]]*\]\([^()]*\)/g, ''],
  [/\[([^[\]]*)\]\([^()]*\)/g, '$1'],
  [HTML_TAG, ' '],
  [/(?:>\s*)?\[!(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)\](?:\s*>)?/g, ''],
  [/^[ \t]*(?:>|#+ |[-*+] )|(?<=[.:!?] )(?:[>*] )+|(?<=\s)#{2,6} /gm, ''],
  [/(?<!\w)(\*{1,3}|_{1,3})(?=[^\s*_])([^*\n]*?[^\s*_])\1(?!\w)/g, '$2'],
  [/`|(?:\|\s*:?-{3,}:?\s*)+\|?/g, ''],
  [/\s+/g, ' '],
]

const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs))[.!?](?= )|[。！？]/g

/** A description as plain text of at most `maxLength` characters, ending with a sentence if one fits. */
export function summarise(description: string, maxLength: number): string {
  const text = NOISE.reduce(
    (rest, [pattern, replacement]) => rest.replace(pattern, replacement),
    description.slice(0, 8 * maxLength),
  ).trim()
  if (text.length <= maxLength) return text
  const ends = [...text.slice(0, maxLength + 1).matchAll(SENTENCE_END)].map(
    ({ index }) => index + 1,
  )
  // "Deprecated." alone would say too little.
  const end = ends.findLast((each) => each <= maxLength && each > 'Deprecated.'.length)
  if (end) return text.slice(0, end)
  return `${text.slice(0, maxLength - 1).replace(/ \S{0,30}$|[\uD800-\uDBFF]$/, '')}…`
}
