import type { ConnectorService, Instance } from '@keywick/connectors'
import { rankOperations, summarise } from '@keywick/connectors/search'
import { nearest, plural } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { ArgumentError } from '../errors.js'
import { groupsOf } from './groups.js'
import { parseToolId, toolIdOf } from './tool-id.js'

/** A connector with more tools than this is shown as its groups. */
const MAX_DETAILED = 50
const SUMMARY_LENGTH = 200
const CONNECTOR_SUMMARY_LENGTH = 160
const MAX_NAMED = 10
const SEARCH_ADVICE = 'wick_search finds operations by keywords.'

type Offer = ReturnType<ConnectorService['operations']>[number]

const isOpen = ({ state }: Offer) => state !== 'off'
const isCallable = (instance: Instance) => !instance.disabled && instance.connector !== undefined

const toolOf = (instance: Instance, { operation, state, readOnly, conditional }: Offer) => ({
  tool_id: toolIdOf(instance.id, operation.key),
  name: operation.name,
  description: operation.description,
  destructive: operation.destructive && !readOnly,
  read_only: readOnly,
  ...(state === 'ask' && { needs_approval: true }),
  ...(conditional && { has_conditions: true }),
})

const briefOf = (instance: Instance, offer: Offer) => ({
  ...toolOf(instance, offer),
  description: summarise(offer.operation.description, SUMMARY_LENGTH),
})

/** What one user may call right now, with the token that they came with. */
export class Catalog {
  readonly #service: ConnectorService
  readonly #user: Actor

  constructor(service: ConnectorService, user: Actor) {
    this.#service = service
    this.#user = user
  }

  list() {
    const connectors = this.#instances().map((instance) => ({
      ...this.#heading(instance),
      total_tools: this.#offers(instance).filter(isOpen).length,
      status: this.#service.status(instance.id),
    }))
    const total_tools = connectors.reduce((sum, connector) => sum + connector.total_tools, 0)
    return { connectors, total_connectors: connectors.length, total_tools }
  }

  /** `connector` is an id, a key or a label. */
  async search(query: string, limit: number, connector?: string) {
    const scopes = (connector ? this.#named(connector) : this.#instances()).map((instance) =>
      this.#scope(instance),
    )
    const all = await rankOperations(query, scopes)
    const matches = all.filter(({ offer }) => isOpen(offer))
    const best = matches.slice(0, limit)
    const connectors = [...new Set(best.map(({ scope }) => scope))].map((scope) => ({
      ...scope.heading,
      description: summarise(scope.heading.description, CONNECTOR_SUMMARY_LENGTH),
      status: this.#service.status(scope.instance.id),
      tools: best.flatMap((match, index) =>
        match.scope === scope ? { rank: index + 1, ...briefOf(scope.instance, match.offer) } : [],
      ),
    }))
    // Those that would have pushed out one that is shown. Every operation matches its connector's name.
    const last = matches[limit - 1]
    const off = (last ? all.indexOf(last) + 1 : all.length) - best.length
    const message = [
      off > 0 &&
        `${plural(off, 'operation')} among the best matches ${off === 1 ? 'is' : 'are'} switched off. If none shown fits, tell the user that an admin can switch them on.`,
      matches.length > best.length &&
        `These are the best ${best.length}. If none fits, try other words or a higher limit.`,
      all.length === 0 && 'Nothing matches. Try other words, or see wick_list.',
    ]
    return {
      connectors,
      total: matches.length,
      query,
      switched_off: off || undefined,
      message: message.filter(Boolean).join(' ') || undefined,
    }
  }

  /** One connector with its tools or its groups, one of those groups, or the tool that a tool id names. */
  async get(id: string, group?: string) {
    const { connectorId, operation: only } = parseToolId(id)
    const instance = this.#instance(connectorId)
    if (!instance) return undefined
    const heading = this.#heading(instance)
    const open = this.#offers(instance).filter(isOpen)
    if (!only && (group || open.length > MAX_DETAILED))
      return { ...heading, ...this.#overview(instance, open, group) }
    const tools = open
      .filter(({ operation }) => !only || operation.key === only)
      .map((offer) => ({ ...toolOf(instance, offer), input_schema: offer.operation.inputSchema }))
    if (!only || tools.length > 0) return { ...heading, tools }
    const isOff = this.#offers(instance).some(({ operation }) => operation.key === only)
    throw new ArgumentError(
      isOff
        ? 'That operation is switched off. An admin can switch it on.'
        : `There is no such tool, or it is not open to you. ${await this.suggest(instance.id, only)}`,
    )
  }

  /** One operation, whatever its switch. */
  async offer(connectorId: string, key: string): Promise<Offer | undefined> {
    const instance = this.#instance(connectorId)
    if (!instance) return undefined
    await this.#service.loadDocuments(instance.id)
    return this.#offers(instance).find(({ operation }) => operation.key === key)
  }

  /** What to try instead of a key that a connector does not have: a near spelling, the best match, or all of a few. */
  async suggest(connectorId: string, key: string): Promise<string> {
    const instance = this.#instance(connectorId)
    if (!instance) return SEARCH_ADVICE
    const scope = this.#scope(instance)
    const keys = scope.offers.filter(isOpen).map(({ operation }) => operation.key)
    const bestMatch = async () =>
      (await rankOperations(key, [scope])).find(({ offer }) => isOpen(offer))?.offer.operation.key
    const found = nearest(key, keys) ?? (await bestMatch())
    if (found) return `The nearest is "${found}": ${toolIdOf(instance.id, found)}. ${SEARCH_ADVICE}`
    const areFew = keys.length > 0 && keys.length <= MAX_NAMED
    return areFew ? `You can call: ${keys.join(', ')}.` : SEARCH_ADVICE
  }

  #overview(instance: Instance, open: Offer[], name: string | undefined) {
    const groups = groupsOf(open)
    if (!name) {
      return {
        total_tools: open.length,
        message:
          'Too many tools to list. Find one with wick_search and this connector, or call wick_get with this id and a group.',
        groups: [...groups].map(([group, { length }]) => ({ group, total_tools: length })),
        tools: [],
      }
    }
    const members = groups.get(name) ?? groups.get(nearest(name, groups.keys()) ?? '')
    if (!members)
      throw new ArgumentError(
        `There is no such group. There are: ${[...groups.keys()].join(', ')}.`,
      )
    const isLong = members.length > MAX_DETAILED
    return {
      total_tools: members.length,
      message: 'For an input schema, call wick_get with a tool_id.',
      tools: members.map((offer) =>
        isLong ? { ...toolOf(instance, offer), description: undefined } : briefOf(instance, offer),
      ),
    }
  }

  #named(name: string): Instance[] {
    const wanted = parseToolId(name).connectorId.toLowerCase()
    const named = this.#instances().filter(
      ({ id, key, label }) =>
        id === wanted || key === wanted || label.toLowerCase() === name.toLowerCase(),
    )
    if (named.length > 0) return named
    throw new ArgumentError(
      'There is no such connector, or it is not open to you. Take its id from wick_list, or leave "connector" out.',
    )
  }

  #scope(instance: Instance) {
    const heading = this.#heading(instance)
    const context = `${instance.label} ${instance.key} ${heading.description}`
    return { instance, heading, context, label: instance.label, offers: this.#offers(instance) }
  }

  #instance(id: string): Instance | undefined {
    const instance = this.#service.find(id, this.#user)
    return instance && isCallable(instance) ? instance : undefined
  }

  #instances(): Instance[] {
    return this.#service.list(this.#user).filter(isCallable)
  }

  #offers({ id }: Instance): Offer[] {
    return this.#service.operations(id, this.#user)
  }

  #heading({ id, label }: Instance) {
    return { id, connector: label, description: this.#service.describe(id) }
  }
}
