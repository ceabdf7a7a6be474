import type { RouteTable } from '../../route-table.js'
import { addressRoutes } from './address.js'
import { credentialRoutes } from './credential.js'
import { finishRoutes } from './finish.js'
import { kindRoutes } from './kind.js'
import { testRoutes } from './test.js'

/** The guided flow that adds a connector. */
export function setupRoutes(routes: RouteTable): void {
  for (const add of [kindRoutes, addressRoutes, credentialRoutes, testRoutes, finishRoutes])
    add(routes)
}
