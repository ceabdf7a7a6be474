/** A whole number from 0 to `max`, whatever a caller gave as a limit or an offset. */
export const clampCount = (count: number, max = Number.MAX_SAFE_INTEGER): number =>
  Math.min(Math.max(Math.floor(count) || 0, 0), max)

/** A count with its noun: "1 call", "1,200 calls". */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`

/** A size in decimal units: "0 B", "1.2 MB", "39 GB". */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB']
  const step = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1)
  const value = bytes / 1000 ** step
  return `${Number(value.toFixed(value < 10 ? 1 : 0))} ${units[step]}`
}
