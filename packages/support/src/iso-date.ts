const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i

export const DATE_ADVICE = 'Write a day that exists, like 2026-03-01 or 2026-03-01T14:30:00Z'

/** Reads an ISO 8601 day or time, in UTC unless it names a zone. Unlike `Date`, it never guesses. */
export function readIsoDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = ISO.exec(text.trim()) ?? []
  const date = new Date(`${day}T${time}${zone.toUpperCase()}`)
  // 30 February would become a day in March.
  return !Number.isNaN(+date) && new Date(`${day}`).toISOString().startsWith(`${day}`)
    ? date
    : undefined
}
