// Not from undici's entry point, which also loads a second `fetch`, WebSocket, caches and mocks, and
// replaces the process's global dispatcher.
import type * as undici from 'undici'
// @ts-expect-error Its files have no declarations of their own.
import DirectAgent from 'undici/lib/dispatcher/agent.js'
// @ts-expect-error Likewise.
import ProxiedAgent from 'undici/lib/dispatcher/proxy-agent.js'

export const Agent: typeof undici.Agent = DirectAgent
export const ProxyAgent: typeof undici.ProxyAgent = ProxiedAgent
