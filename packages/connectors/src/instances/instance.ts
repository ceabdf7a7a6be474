import type { Connector } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { DocumentSummary } from './documents.js'

/** A connector with one set of settings, switches and tags. */
export interface Instance {
  readonly id: string
  /** The connector's key. */
  readonly key: string
  readonly label: string
  readonly disabled: boolean
  /** How many calls it takes in a minute, from all users together. */
  readonly callsPerMinute: number | undefined
  /** The document that its operations come from, such as an OpenAPI description. */
  readonly document: DocumentSummary | undefined
  /** Its rules as YAML, if it has any. */
  readonly rules?: string | undefined
  /** The names of the fields that are removed from its results and its log, if there are any. */
  readonly removedFields?: readonly string[] | undefined
  /** Where an admin has overruled `readOnly`, by an operation's route, or its key if it has none. */
  readonly readOnlyMarks?: ReadonlyMap<string, boolean> | undefined
  /** Absent when the code no longer has this key. Such an instance is kept but cannot be called. */
  readonly connector: Connector | undefined
  /** Its owner name in `configs`. */
  readonly owner: string
  /** Its item path in `tags`. */
  readonly path: string
  readonly createdBy: string | undefined
  readonly createdAt: Date
}

export const ownerOf = (id: string) => `connector:${id}`
export const pathOf = (id: string) => `/connectors/${id}`

export function checkedLabel(label: string): string {
  if (/^\P{Cc}{1,200}$/u.test(label.trim())) return label.trim()
  throw new ConnectorError('invalid_label', 'A label needs 1 to 200 characters on one line.')
}
