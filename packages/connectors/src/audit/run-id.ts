import { randomUUID } from 'node:crypto'

let lastTime = 0
let sequence = 0
let prefix = ''

/** What every run id from this millisecond on sorts after. */
export function idPrefixAt(time: number): string {
  const hex = Math.max(0, Math.floor(time)).toString(16).padStart(12, '0')
  return `${hex.slice(0, 8)}-${hex.slice(8)}-`
}

/** A UUIDv7. Within a process, ids sort in the order they were made. */
export function newRunId(now: number): string {
  if (now === lastTime) sequence = Math.min(sequence + 1, 0xfff)
  else {
    lastTime = now
    sequence = 0
    prefix = idPrefixAt(now)
  }
  return prefix + (0x7000 + sequence).toString(16) + randomUUID().slice(18)
}
