/** How much of an input a listing reads. */
export const SUMMARY_SOURCE_LENGTH = 600
const MAX_LENGTH = 140
const TOKEN = /"((?:[^"\\]|\\.)*)"?(:)?|[^\s{}[\],:"]+/g

/** The start of an input's JSON, which may be cut anywhere, as a line: `path: /refunds, amount: 50`. */
export function summaryOf(start: string): string {
  const parts: string[] = []
  let name = ''
  for (const [token, quoted, isName] of start.matchAll(TOKEN)) {
    const text = (quoted ?? token).replace(/\\(["\\/])|\\[nrt]/g, (_, kept = ' ') => kept)
    if (!isName) parts.push(name + text.replace(/wick_enc_[\w-]*/g, '[secret]'))
    name = isName ? `${text}: ` : ''
  }
  const line = [...parts.join(', ').replace(/\p{C}/gu, '\uFFFD')]
  const isCut = line.length > MAX_LENGTH || [...start].length >= SUMMARY_SOURCE_LENGTH
  return line.slice(0, MAX_LENGTH).join('') + (isCut ? '…' : '')
}
