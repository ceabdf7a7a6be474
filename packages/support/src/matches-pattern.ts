/** Whether a key fits a pattern in which `*` stands for any text. */
export function matchesPattern(pattern: string, key: string): boolean {
  const [first = '', ...parts] = pattern.split('*')
  const last = parts.pop()
  if (last === undefined) return key === pattern
  if (!key.startsWith(first)) return false
  let at = first.length
  for (const part of parts) {
    const found = key.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return key.endsWith(last) && key.length - last.length >= at
}
