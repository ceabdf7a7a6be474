import type { ConnectorService, Instance } from '@keywick/connectors'
import type { Actor } from '@keywick/tags'
import { scoreOf, searchable, wordsOf } from '../search.js'

const MAX_MATCHES = 25
/** A connector with more tools than this is listed without schemas, and only in part. */
const MAX_DETAILED = 50
const SUMMARY_LENGTH = 300

/** Splits `conn:<id>/<operation>`. The prefix may be missing. */
export function parseToolId(toolId: string): { connectorId: string; operation: string } {
  const path = toolId.trim().replace(/^conn:/, '')
  const slash = path.indexOf('/')
  if (slash < 0) return { connectorId: path, operation: '' }
  return { connectorId: path.slice(0, slash), operation: path.slice(slash + 1) }
}

type Offer = ReturnType<ConnectorService['operations']>[number]

const toolOf = (instance: Instance, { operation, state }: Offer) => ({
  tool_id: `conn:${instance.id}/${operation.key}`,
  name: operation.name,
  description: operation.description,
  destructive: operation.destructive,
  ...(state === 'ask' && { needs_approval: true }),
})

const summaryOf = (text: string) =>
  text.length > SUMMARY_LENGTH ? `${text.slice(0, SUMMARY_LENGTH)}…` : text

const briefOf = (instance: Instance, offer: Offer) => ({
  ...toolOf(instance, offer),
  description: summaryOf(offer.operation.description),
})

/** What one user may call right now. */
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
      total_tools: this.#operations(instance).length,
      status: this.#service.status(instance.id),
    }))
    const total_tools = connectors.reduce((sum, connector) => sum + connector.total_tools, 0)
    return { connectors, total_connectors: connectors.length, total_tools }
  }

  search(query: string) {
    const words = [...new Set(wordsOf(query))]
    const matches = this.#instances()
      .flatMap((instance) => {
        const context = searchable(
          `${instance.label} ${instance.key} ${this.#service.describe(instance.id)}`,
        )
        return this.#operations(instance).map((offer) => ({
          instance,
          offer,
          score: scoreOf(offer.operation, context, words),
        }))
      })
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
    const best = matches.slice(0, MAX_MATCHES)
    const connectors = [...new Set(best.map(({ instance }) => instance))].map((instance) => ({
      ...this.#heading(instance),
      status: this.#service.status(instance.id),
      tools: best
        .filter((each) => each.instance === instance)
        .map(({ offer }) => briefOf(instance, offer)),
    }))
    const cut = matches.length > best.length
    const message = cut
      ? `These are the best ${best.length}. Add words to narrow the search.`
      : undefined
    return { connectors, total: matches.length, query, message }
  }

  /** One connector with its tools, or with just the one that a tool id names. */
  get(id: string) {
    const { connectorId, operation: only } = parseToolId(id)
    const instance = this.#service.find(connectorId, this.#user)
    if (!instance || !isCallable(instance)) return undefined
    const offers = this.#operations(instance).filter(
      ({ operation }) => !only || operation.key === only,
    )
    if (offers.length > MAX_DETAILED) {
      return {
        ...this.#heading(instance),
        total_tools: offers.length,
        message: `These are the first ${MAX_DETAILED} tools, without schemas. Find the one you need with wick_search, then call wick_get with its tool_id.`,
        tools: offers.slice(0, MAX_DETAILED).map((offer) => briefOf(instance, offer)),
      }
    }
    const tools = offers.map((offer) => ({
      ...toolOf(instance, offer),
      input_schema: offer.operation.inputSchema,
    }))
    return only && tools.length === 0 ? undefined : { ...this.#heading(instance), tools }
  }

  #instances(): Instance[] {
    return this.#service.list(this.#user).filter(isCallable)
  }

  #operations({ id }: Instance): Offer[] {
    return this.#service.operations(id).filter(({ state }) => state !== 'off')
  }

  #heading({ id, label }: Instance) {
    return { id, connector: label, description: this.#service.describe(id) }
  }
}

const isCallable = (instance: Instance) => !instance.disabled && instance.connector !== undefined
