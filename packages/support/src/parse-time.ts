const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/
const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

/** An ISO 8601 date or time, in UTC unless it names a zone, or an age such as `15m` or `7d`. */
export function parseTime(text: string): Date | undefined {
  const [, amount, unit] = /^(\d{1,6}) ?([smhd])$/.exec(text.trim()) ?? []
  if (unit) return new Date(Date.now() - Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS])
  const [, day, time = '00:00', zone = 'Z'] = ISO.exec(text.trim().toUpperCase()) ?? []
  const date = new Date(`${day}T${time}${zone.replace(/(\d\d):?(\d\d)/, '$1:$2')}`)
  // The parser would turn 30 February into 2 March.
  return !Number.isNaN(date.getTime()) &&
    new Date(`${day}T00:00Z`).toISOString().startsWith(`${day}`)
    ? date
    : undefined
}
