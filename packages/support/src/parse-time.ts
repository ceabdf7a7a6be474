import { readIsoDate } from './iso-date.js'

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

/** An ISO 8601 date or time, in UTC unless it names a zone, or an age such as `15m` or `7d`. */
export function parseTime(text: string): Date | undefined {
  const [, amount, unit] = /^(\d{1,6}) ?([smhd])$/.exec(text.trim()) ?? []
  if (unit) return new Date(Date.now() - Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS])
  return readIsoDate(text)
}
