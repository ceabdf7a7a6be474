import type { FieldSchema } from '@keywick/configs'
import type { TlsOptions } from '@keywick/upstream'
import { takesUpstreamSettings, type UpstreamSettings } from './upstream-settings.js'

const DEFAULT_MAX_CALLS = 2000

/** What an instance's settings say about its requests. */
export interface Route {
  maxCalls: number
  timeoutMs?: number | undefined
  tls?: TlsOptions | undefined
}

const USUAL: Route = { maxCalls: DEFAULT_MAX_CALLS }
/** A reading is the same object until a setting changes. */
const routesByReading = new WeakMap<object, Route>()

export function routeOf(schema: FieldSchema, config: object): Route {
  let route = routesByReading.get(config)
  if (route) return route
  route = takesUpstreamSettings(schema) ? toRoute(config as UpstreamSettings) : USUAL
  routesByReading.set(config, route)
  return route
}

function toRoute(settings: UpstreamSettings): Route {
  const { caCertificate: ca, clientCertificate: cert, clientKey: key } = settings
  return {
    maxCalls: settings.maxConcurrent ?? DEFAULT_MAX_CALLS,
    timeoutMs: settings.timeoutSeconds * 1000,
    tls: ca || cert || key ? { ca, cert, key } : undefined,
  }
}
