/** A whole number from 0 to `max`, whatever a caller gave as a limit or an offset. */
export const clampCount = (count: number, max = Number.MAX_SAFE_INTEGER): number =>
  Math.min(Math.max(Math.floor(count) || 0, 0), max)

/** A count with its noun: "1 call", "1,200 calls". */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`
