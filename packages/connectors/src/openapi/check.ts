import type { CheckContext, Operation } from '../connector.js'
import { probe } from '../credentials/probe.js'
import { CHECK_PATH_ADVICE, urlBelow } from '../http/confined-request.js'
import { addCredential } from './credential.js'
import type { Endpoint } from './endpoint.js'
import { endpointOf } from './operation.js'
import { buildRequest } from './request.js'
import type { Settings } from './settings.js'
import { listOf } from './values.js'

const ABOUT_THE_CALLER = /\/(me|self|whoami|user|account|profile)\/?$/i

function isHarmless(operation: Operation, endpoint: Endpoint): boolean {
  const needsInput = listOf(operation.inputSchema.required).length > 0
  return (
    endpoint.method === 'GET' && !needsInput && !operation.caution && endpoint.auth?.length !== 0
  )
}

/** For a request that is no operation's: sends the credential as the operations do. */
export function addUsualCredential(
  request: Parameters<typeof addCredential>[0],
  config: Settings,
  operations: readonly Operation[],
): void {
  const ways = operations
    .map((operation) => endpointOf(operation)?.auth)
    .find((auth) => auth?.length)
  addCredential(request, ways, config)
}

/** Tests the credential on `check_path`, or on a GET that is on and needs it and nothing else. */
export function check({ config, fetch, operations }: CheckContext<Settings>): Promise<string> {
  const offered = operations.flatMap((operation) => {
    const endpoint = endpointOf(operation)
    return endpoint ? { operation, endpoint } : []
  })
  const fit = offered.filter(({ operation, endpoint }) => isHarmless(operation, endpoint))
  const chosen = fit.find(({ endpoint }) => ABOUT_THE_CALLER.test(endpoint.path)) ?? fit[0]
  if (chosen && !config.checkPath) {
    const input = chosen.operation.normalise?.({}, config, []) ?? {}
    return probe(fetch, buildRequest(chosen.endpoint, input, undefined, config), CHECK_PATH_ADVICE)
  }
  const request = { url: urlBelow(config.baseUrl, config.checkPath ?? ''), headers: {} }
  addUsualCredential(request, config, operations)
  return probe(fetch, request, CHECK_PATH_ADVICE)
}
