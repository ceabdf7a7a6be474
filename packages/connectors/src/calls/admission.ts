import type { ConfigService } from '@keywick/configs'
import { ownSecretPatterns } from '@keywick/configs/redaction'
import type { Actor, TagService } from '@keywick/tags'
import type { Connector, Operation } from '../connector.js'
import type { Keyring } from '../credentials/keyring.js'
import { routeOf } from '../credentials/route.js'
import { ConnectorError } from '../errors.js'
import type { Capacity } from '../guards/capacity.js'
import { limitsOn, type RateLimiter } from '../guards/rate-limiter.js'
import { checkReadOnly } from '../guards/read-only.js'
import { RemovedFields } from '../guards/removed-fields.js'
import { factsOf, type Judged, type RuleBook, refusalBy } from '../guards/rule-book.js'
import type { RuleSet } from '../guards/rules/rule-set.js'
import { checkSwitch } from '../guards/switch.js'
import { checkAccess, findOperation } from '../guards/target.js'
import { checkTwins } from '../guards/twins.js'
import type { Discovery } from '../instances/discovery.js'
import type { Instance } from '../instances/instance.js'
import type { InstanceStore } from '../instances/instance-store.js'
import { checkSetUp, liveConnector } from '../instances/readiness.js'
import type { Admitted, CallState } from './call-state.js'
import { type FaultParts, reportFault } from './failure.js'
import { maskParsed, prepareInput } from './input.js'
import { Scrubber } from './scrubber.js'
import { checkShowable } from './showable.js'
import { checkUnknownKeys, validateInput } from './validate.js'

export interface AdmissionParts extends FaultParts {
  instances: InstanceStore
  configs: ConfigService
  tags: TagService
  limiter: RateLimiter
  capacity: Capacity
  ruleBook: RuleBook
  discovery: Discovery
  keyring: Keyring
  /** Turns a failure of the database into a refusal. */
  databaseFailed(cause: unknown): never
}

export const scrubberFor = (
  configs: ConfigService,
  { owner }: Instance,
  connector: Connector,
  user: Actor,
) =>
  new Scrubber(ownSecretPatterns(configs, owner, connector.config), () =>
    configs.tokensFor(user.id),
  )

/** Reads the input ahead of its turn, so that a call refused before that is logged with it. */
function readInput(
  { call, row, removed }: CallState,
  operation: Operation,
  config: Admitted['config'],
  scrubber: Scrubber,
) {
  try {
    const prepared = prepareInput(call.input, operation, config, scrubber)
    // Only text comes out of a token as it went in, which a retry or an approval needs.
    if (removed)
      prepared.storedJson = removed.hiddenIn(prepared.storedJson, (value) =>
        typeof value !== 'string'
          ? '[redacted]'
          : value.includes('wick_enc_')
            ? value
            : scrubber.mask(value),
      )
    row.input = prepared.storedJson
    return prepared
  } catch (fault) {
    return { fault }
  }
}

/** What the first matching rule says, if one matches. A denial is thrown. */
function applyRules(
  rules: RuleSet,
  state: CallState,
  instance: Instance,
  judged: Judged,
  tags: TagService,
) {
  if (rules.on(judged.operation.key).length === 0) return undefined
  const verdict = rules.judge(factsOf(judged, tags))
  if (!verdict) return undefined
  state.rule = verdict.rule
  state.row.rule = verdict.json
  if (verdict.rule.effect === 'deny') throw refusalBy(verdict.rule, instance)
  return verdict.rule.effect
}

/** Makes every check in order, and fills in `state` as it learns more. */
export async function admit(parts: AdmissionParts, state: CallState): Promise<Admitted> {
  const { instances, configs, tags, limiter, ruleBook, databaseFailed } = parts
  const { call, row, approved } = state
  const { user } = call
  if (approved?.askerIsActive === false) {
    throw new ConnectorError('forbidden', 'The user who asked is no longer active.')
  }
  let instance = instances.resolve(call.connectorId)
  if (instance) row.connector_id = instance.id
  checkAccess(instance, user, tags)
  const connector = liveConnector(instance, configs)
  if (!instance.document && connector.documentReader?.discover)
    instance = await parts.discovery.first(instance, user.id)
  const loading = instance.document && instances.loadDocument(instance)
  if (loading) await loading.catch(databaseFailed)
  const operation = findOperation(instance, call.operation, instances)
  state.target = { instance, operation }

  const config = configs.read(instance.owner, connector.config)
  const scrubber = scrubberFor(configs, instance, connector, user)
  state.scrubber = scrubber
  state.removed = instance.removedFields && RemovedFields.of(instance.removedFields)
  const prepared = readInput(state, operation, config, scrubber)

  checkReadOnly(call, instance, operation)
  const position = checkSwitch(instance, operation, instances)
  const route = routeOf(connector, config)
  checkSetUp(instance, configs, route)
  if ('fault' in prepared) throw prepared.fault
  const site = { instance, operation, scrubber }
  const validating = validateInput(operation, config, prepared, (error) =>
    reportFault(parts, site, error),
  )
  const input = validating instanceof Promise ? await validating : validating
  maskParsed(prepared, input, scrubber)
  const rules = instance.rules && (ruleBook.held(instance) ?? (await ruleBook.load(instance)))
  const twins = operation.twinsFor?.(input)
  if (twins) checkTwins(twins, instance, instances, rules || undefined)
  const ruled = rules
    ? applyRules(rules, state, instance, { user, operation, input, config }, tags)
    : undefined
  const mustAsk = (ruled ?? position) === 'ask' && !approved
  const isStrict = operation.destructive || position === 'ask' || ruled === 'ask'
  if (prepared.strays.length > 0) checkUnknownKeys(operation, prepared, input, config, isStrict)
  if (mustAsk) await checkShowable(operation, config, { ...prepared, validated: input }, scrubber)
  // Before anyone is asked to approve a call that could not run.
  const identity = parts.keyring.identityOf(instance, route, user.id)
  scrubber.spoken = identity?.secrets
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
  const { traceHeaders } = state
  return {
    instance,
    connector,
    route,
    identity,
    seat,
    operation,
    input,
    config,
    scrubber,
    mustAsk,
    notes: prepared.notes,
    traceHeaders,
  }
}
