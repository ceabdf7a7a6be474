import { JobError } from './errors.js'

const WEEK_MS = 7 * 86_400_000

/** Abbreviations that the platform takes for one of their meanings, or without summer time. */
const AMBIGUOUS: Record<string, string> = {
  ACT: 'Australia/Sydney, Australia/Darwin or America/Rio_Branco',
  ART: 'America/Argentina/Buenos_Aires or Africa/Cairo',
  AST: 'America/Halifax, Asia/Riyadh or America/Anchorage',
  BST: 'Europe/London or Asia/Dhaka',
  CST: 'America/Chicago, Asia/Shanghai or America/Havana',
  ECT: 'America/Guayaquil or Europe/Paris',
  EST: 'America/New_York or America/Panama',
  IST: 'Asia/Kolkata, Europe/Dublin or Asia/Jerusalem',
  MST: 'America/Denver or America/Phoenix',
  NST: 'America/St_Johns or Pacific/Auckland',
  SST: 'Asia/Singapore or Pacific/Pago_Pago',
}

export function ambiguityOf(name: string): string | undefined {
  const meanings = AMBIGUOUS[name.trim().toUpperCase()]
  return meanings && `"${name.trim()}" is ambiguous. Name the place, such as ${meanings}.`
}

/** The offsets of an IANA time zone. Times are whole seconds, in milliseconds. */
export class TimeZone {
  readonly name: string
  readonly #format: Intl.DateTimeFormat | undefined

  constructor(name: string) {
    const timeZone = name.trim()
    // The default needs no zone data, whose first use takes a tenth of the app's start.
    if (timeZone.toUpperCase() === 'UTC') {
      this.name = 'UTC'
      return
    }
    try {
      this.#format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
    } catch {
      throw new JobError(
        'invalid_time_zone',
        `"${timeZone.slice(0, 64)}" is not a time zone. Use a name such as UTC or Europe/Berlin.`,
      )
    }
    // Node knows some zones by an old name, such as Asia/Calcutta. Take only its letter case.
    const known = this.#format.resolvedOptions().timeZone
    this.name = known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone
  }

  offsetAt(time: number): number {
    if (!this.#format) return 0
    const [, sign, hours = 0, minutes = 0] =
      /GMT(.)(\d+):(\d+)/.exec(this.#format.format(time)) ?? []
    return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000 || 0
  }

  /** The first moment up to `to` whose offset differs from that of `from`. */
  changeBetween(from: number, to: number): number | undefined {
    const offset = this.offsetAt(from)
    for (let low = from; low < to; low += WEEK_MS) {
      let high = Math.min(low + WEEK_MS, to)
      if (this.offsetAt(high) === offset) continue
      while (high - low > 1000) {
        const middle = low + Math.floor((high - low) / 2000) * 1000
        if (this.offsetAt(middle) === offset) low = middle
        else high = middle
      }
      return high
    }
    return undefined
  }

  /** Whether the clocks were put back, and show this time for the second time. */
  isRepeat(time: number): boolean {
    const earlier = this.offsetAt(time - 86_400_000)
    const setBack = earlier - this.offsetAt(time)
    return setBack > 0 && this.offsetAt(time - setBack) === earlier
  }
}
