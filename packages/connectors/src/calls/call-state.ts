import type { Call, Lineage } from '../call.js'
import type { Connector, Operation } from '../connector.js'
import type { Identity } from '../credentials/identity.js'
import type { Route } from '../credentials/route.js'
import type { DecidingRule } from '../deciding-rule.js'
import type { Seat } from '../guards/capacity.js'
import type { RemovedFields } from '../guards/removed-fields.js'
import type { Instance } from '../instances/instance.js'
import type { RunRow } from '../tables.js'
import type { Scrubber } from './scrubber.js'
import type { Output } from './to-json.js'

/** One call on its way, with what the checks have learnt so far. */
export interface CallState {
  call: Call
  row: RunRow
  approved: Lineage['approved']
  scrubber?: Scrubber
  files?: Output['files']
  removed?: RemovedFields | undefined
  rule?: DecidingRule
  /** For each request that the call sends. */
  traceHeaders?: Record<string, string> | undefined
  seat?: Seat
  target?: { instance: Instance; operation: Operation }
}

/** A call that has passed every check. */
export interface Admitted {
  instance: Instance
  connector: Connector
  route: Route
  identity: Identity | undefined
  seat: Seat
  operation: Operation
  input: Record<string, unknown>
  config: Readonly<Record<string, unknown>>
  scrubber: Scrubber
  mustAsk: boolean
  /** What of the input is not used. */
  notes: readonly string[]
  traceHeaders: CallState['traceHeaders']
}
