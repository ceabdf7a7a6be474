// Not from undici's entry point, which also loads a second `fetch`, WebSocket, caches and mocks, and
// replaces the process's global dispatcher.
import type * as undici from 'undici'
// @ts-expect-error Its files have no declarations of their own.
import connect from 'undici/lib/api/api-connect.js'
// @ts-expect-error Likewise.
import DirectAgent from 'undici/lib/dispatcher/agent.js'
// @ts-expect-error Likewise.
import Dispatcher from 'undici/lib/dispatcher/dispatcher.js'
// @ts-expect-error Likewise.
import ProxiedAgent from 'undici/lib/dispatcher/proxy-agent.js'

// As the entry point does: a proxy's tunnel is opened with this method.
Dispatcher.prototype.connect ??= connect

export const Agent: typeof undici.Agent = DirectAgent
export const ProxyAgent: typeof undici.ProxyAgent = ProxiedAgent
