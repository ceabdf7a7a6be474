import type { DocumentNote, DocumentReader, Operation } from '../connector.js'
import type { ConnectorTables } from '../tables.js'

/** What is known of an instance's document without loading it. */
export interface DocumentSummary {
  /** Changes with each import. */
  readonly id: string
  readonly title: string
  /** The file name or address that it came from. */
  readonly source: string
  readonly operations: number
  /** The address at which the document says its API runs. It is a hint, and is never called. */
  readonly server?: string | undefined
  /** The fields of its responses that it marks as passwords, which an admin may want removed. */
  readonly passwordFields?: readonly string[] | undefined
  /** Where the key is sent, as the document has it: `bearer`, `basic`, or a `header`, `query` or `cookie`. */
  readonly keyPlace?: { type: string; name?: string } | undefined
  /** With a personal identity: the user as whom the upstream listed its operations. */
  readonly readBy?: string | undefined
}

export interface LoadedDocument {
  id: string
  operations: ReadonlyMap<string, Operation>
  notes: readonly DocumentNote[]
}

export async function readDocument(
  db: ConnectorTables,
  instanceId: string,
  reader: DocumentReader,
): Promise<LoadedDocument> {
  const row = await db
    .selectFrom('wick_connector_documents')
    .selectAll()
    .where('connector_id', '=', instanceId)
    .executeTakeFirst()
  const operations = row ? await reader.operations(JSON.parse(row.content)) : []
  return {
    id: row?.id ?? '',
    operations: new Map(operations.map((operation) => [operation.key, operation])),
    notes: row ? JSON.parse(row.notes) : [],
  }
}
