import { RetryLaterError } from '../errors.js'
import { MAX_CALLS_PER_PROCESS } from '../settings.js'
import { Line } from './line.js'

const MIB = 1024 * 1024
const BYTES_PER_PROCESS = 96 * MIB
const BYTES_PER_INSTANCE = 32 * MIB
/** What each call may hold whatever the others do, so that large calls never slow small ones. */
const FREE_BYTES = 64 * 1024
const SEAT_WAIT_MS = 3000
/** An approval is spent once its call starts, so that call waits longer. */
const PATIENT_WAIT_MS = 60_000
const BYTES_WAIT_MS = 10_000

/** What is at work in the process, or on one instance. */
class Load {
  calls = 0
  bytes = 0
  /** The calls that are past their free bytes, in the order that they got there. */
  readonly heavy: Seat[] = []
  readonly #maxBytes: number

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes
  }

  get isFull(): boolean {
    return this.bytes > this.#maxBytes
  }

  /** The first in line always goes on, or calls that each hold a part would wait for ever. */
  letsThrough(seat: Seat): boolean {
    return !this.isFull || this.heavy[0] === seat
  }
}

const busy = (label: string, why: string, seconds: number) =>
  new RetryLaterError('busy', `"${label}" is busy: ${why}. Retry in ${seconds} s.`, seconds)

/** One call's share of the memory. */
export class Seat {
  readonly #label: string
  readonly #loads: readonly [process: Load, instance: Load]
  readonly #line: Line
  #received = 0
  #hold: Promise<void> | undefined
  #hasLeft = false

  constructor(label: string, loads: readonly [Load, Load], line: Line) {
    this.#label = label
    this.#loads = loads
    this.#line = line
    for (const load of loads) load.calls++
  }

  /** Counts bytes that the call keeps until it ends. */
  add(bytes: number): void {
    const before = Math.max(this.#received - FREE_BYTES, 0)
    this.#received += bytes
    const charge = Math.max(this.#received - FREE_BYTES, 0) - before
    if (charge === 0 || this.#hasLeft) return
    for (const load of this.#loads) {
      if (before === 0) load.heavy.push(this)
      load.bytes += charge
    }
  }

  /**
   * A wait until the call may take more bytes, if it must wait. Only a call that can safely be
   * repeated gives up, with "busy".
   */
  hold(canGiveUp: boolean): Promise<void> | undefined {
    if (this.#hold || this.#mayGoOn()) return this.#hold
    const refusal = () => busy(this.#label, 'too many large answers are being read', 5)
    const tryNow = () => {
      if (this.#mayGoOn()) this.#hold = undefined
      return !this.#hold
    }
    this.#hold = this.#line.wait(tryNow, canGiveUp ? BYTES_WAIT_MS : undefined, refusal)
    return this.#hold
  }

  leave(): void {
    this.#hasLeft = true
    const charged = this.#received - FREE_BYTES
    for (const load of this.#loads) {
      load.calls--
      if (charged <= 0) continue
      load.bytes -= charged
      load.heavy.splice(load.heavy.indexOf(this), 1)
    }
    this.#line.advance()
  }

  #mayGoOn(): boolean {
    if (this.#hasLeft || this.#received <= FREE_BYTES) return true
    return this.#loads.every((load) => load.letsThrough(this))
  }
}

/** Limits the calls at work by their number and by the bytes they hold, per instance and in all. */
export class Capacity {
  readonly #process = new Load(BYTES_PER_PROCESS)
  readonly #instances = new Map<string, Load>()
  readonly #line = new Line()

  /** A seat, at once or after a short wait. The caller must `leave` it. */
  enter(
    { id, label }: { id: string; label: string },
    wanted: { maxCalls: number; inputBytes: number; isPatient: boolean },
  ): Seat | Promise<Seat> {
    const load = this.#instances.get(id) ?? new Load(BYTES_PER_INSTANCE)
    this.#instances.set(id, load)
    const loads = [this.#process, load] as const
    const isHeavy = wanted.inputBytes > FREE_BYTES
    let seat: Seat | undefined
    const tryNow = () => {
      if (load.calls >= wanted.maxCalls || this.#process.calls >= MAX_CALLS_PER_PROCESS)
        return false
      if (isHeavy && loads.some(({ isFull }) => isFull)) return false
      seat = new Seat(label, loads, this.#line)
      seat.add(wanted.inputBytes)
      return true
    }
    if (tryNow()) return seat as Seat
    const refusal = () => busy(label, 'too many calls are at work', 2)
    // A large input would go on filling the memory while it waits.
    if (!wanted.isPatient && (isHeavy || this.#line.length >= MAX_CALLS_PER_PROCESS))
      throw refusal()
    const limitMs = wanted.isPatient ? PATIENT_WAIT_MS : SEAT_WAIT_MS
    return this.#line.wait(tryNow, limitMs, refusal).then(() => seat as Seat)
  }
}
