import type { Connector } from '../connector.js'

/** As much of an instance as its credentials need to know. */
export interface Instance {
  readonly id: string
  readonly label: string
  readonly owner: string
  readonly path: string
  readonly connector: Connector | undefined
}
