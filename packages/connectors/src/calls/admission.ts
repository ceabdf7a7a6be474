import type { ConfigService } from '@keywick/configs'
import { ownSecretPatterns } from '@keywick/configs/redaction'
import type { TagService } from '@keywick/tags'
import type { Call, Lineage } from '../call.js'
import { type Route, routeOf } from '../credentials/route.js'
import type { Connector, Operation } from '../define.js'
import { ConnectorError } from '../errors.js'
import type { Capacity, Seat } from '../guards/capacity.js'
import { limitsOn, type RateLimiter } from '../guards/rate-limiter.js'
import { checkSwitch } from '../guards/switch.js'
import { checkAccess, checkSetUp, findOperation, liveConnector } from '../guards/target.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'
import type { RunRow } from '../tables.js'
import { prepareInput, validateInput } from './input.js'
import { Scrubber } from './scrubber.js'
import { checkShowable } from './showable.js'

export interface AdmissionParts {
  instances: InstanceStore
  configs: ConfigService
  tags: TagService
  limiter: RateLimiter
  capacity: Capacity
  /** Turns a failure of the database into a refusal. */
  databaseFailed(cause: unknown): never
}

/** One call on its way, with what the checks have learnt so far. */
export interface CallState {
  call: Call
  row: RunRow
  approved: Lineage['approved']
  scrubber?: Scrubber
  seat?: Seat
  target?: { instance: Instance; operation: Operation }
}

/** A call that has passed every check. */
export interface Admitted {
  instance: Instance
  connector: Connector
  route: Route
  seat: Seat
  operation: Operation
  input: Record<string, unknown>
  config: Readonly<Record<string, unknown>>
  scrubber: Scrubber
  mustAsk: boolean
}

/** Reads the input ahead of its turn, so that a call refused before that is logged with it. */
function readInput({ call, row }: CallState, operation: Operation, scrubber: Scrubber) {
  try {
    const prepared = prepareInput(call.input, operation.inputSchema, scrubber)
    row.input = prepared.storedJson
    return prepared
  } catch (fault) {
    return { fault }
  }
}

/** Makes every check in order, and fills in `state` as it learns more. */
export async function admit(parts: AdmissionParts, state: CallState): Promise<Admitted> {
  const { instances, configs, tags, limiter, databaseFailed } = parts
  const { call, row, approved } = state
  const { user } = call
  if (approved?.askerIsActive === false) {
    throw new ConnectorError('forbidden', 'The user who asked is no longer active.')
  }
  const instance = instances.resolve(call.connectorId)
  if (instance) row.connector_id = instance.id
  checkAccess(instance, user, tags)
  const connector = liveConnector(instance, configs)
  const loading = instance.document && instances.loadDocument(instance)
  if (loading) await loading.catch(databaseFailed)
  const operation = findOperation(instance, call.operation, instances)
  state.target = { instance, operation }

  const config = configs.read(instance.owner, connector.config)
  const ownSecrets = ownSecretPatterns(configs, instance.owner, connector.config)
  const scrubber = new Scrubber(ownSecrets, () => configs.tokensFor(user.id))
  state.scrubber = scrubber
  const prepared = readInput(state, operation, scrubber)

  const position = checkSwitch(instance, operation, instances)
  checkSetUp(instance, configs)
  if ('fault' in prepared) throw prepared.fault
  const input = await validateInput(operation, prepared.value)
  const mustAsk = position === 'ask' && !approved
  if (mustAsk) await checkShowable(operation, { ...prepared, validated: input }, scrubber)
  const route = routeOf(connector.config, config)
  const entry = parts.capacity.enter(instance, {
    // A request for approval does no work.
    maxCalls: mustAsk ? Number.POSITIVE_INFINITY : route.maxCalls,
    inputBytes: prepared.storedJson.length,
    isPatient: approved !== undefined,
  })
  const seat = entry instanceof Promise ? await entry : entry
  state.seat = seat
  // An approved call was counted when it was asked for.
  const limits = approved ? undefined : limitsOn(user.id, instance, configs)
  if (limits) await limiter.take(limits).catch(databaseFailed)
  return { instance, connector, route, seat, operation, input, config, scrubber, mustAsk }
}
