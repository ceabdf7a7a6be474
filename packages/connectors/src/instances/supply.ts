import { randomUUID } from 'node:crypto'
import type { ConfigService } from '@keywick/configs'
import type { DocumentReader } from '../define.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from './instance.js'
import type { InstanceStore } from './instance-store.js'
import { compareOperations, type OperationChanges } from './operation-changes.js'

export function readerOf({ connector, label }: Instance): DocumentReader {
  if (connector?.documentReader) return connector.documentReader
  throw new ConnectorError('invalid_document', `"${label}" does not take a document.`)
}

/** The one way by which an instance gets operations that are not in its connector's code. */
export async function supplyOperations(
  { instances, configs }: { instances: InstanceStore; configs: ConfigService },
  instance: Instance,
  source: string,
  {
    title,
    server,
    notes,
    content,
    refusal,
    passwordFields,
  }: Awaited<ReturnType<DocumentReader['compile']>>,
): Promise<OperationChanges> {
  if (refusal) throw new ConnectorError('invalid_document', refusal)
  const reader = readerOf(instance)
  const stored = { content: JSON.stringify(content), notes: JSON.stringify(notes) }
  // As they will be read back, so that they compare with those of the last document.
  const operations = await reader.operations(JSON.parse(stored.content))
  await instances.loadDocument(instance)
  const comparison = compareOperations(instances.contentsOf(instance).operations, operations)
  const config = instance.connector ? configs.read(instance.owner, instance.connector.config) : {}
  const isFirst = !instance.document
  await instances.setDocument(
    instance.id,
    { id: randomUUID(), title, server, source, operations: operations.length, passwordFields },
    stored,
    comparison,
    ({ operation, change }) =>
      change && reader.initialState?.({ operation, change, isFirst, config }),
  )
  return comparison.changes
}
