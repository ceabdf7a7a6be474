import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { ConfigService } from '@keywick/configs'
import type { DocumentReader, OperationChanges } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from './instance.js'
import type { InstanceStore } from './instance-store.js'
import { compareOperations, type Successor } from './operation-changes.js'

/** A document, or a server's list, that has been read and compiled but is not stored. */
export interface FetchedDocument {
  source: string
  compiled: Awaited<ReturnType<DocumentReader['compile']>>
}

export function readerOf({ connector, label }: Instance): DocumentReader {
  if (connector?.documentReader) return connector.documentReader
  throw new ConnectorError('invalid_document', `"${label}" does not take a document.`)
}

/** A document never moves a provider that is set: secrets would follow it. */
async function prefill(
  configs: ConfigService,
  { owner }: Instance,
  settings: Record<string, string>,
) {
  const stored = configs.list(owner).flatMap(({ key, isSet }) => (isSet ? key : []))
  if (stored.some((key) => /^oauth_(issuer|\w+_url)$/.test(key))) return
  await configs.set(
    owner,
    Object.fromEntries(Object.entries(settings).filter(([key]) => !stored.includes(key))),
  )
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
    keyPlace,
    oauthSettings,
  }: FetchedDocument['compiled'],
  readBy?: string,
): Promise<OperationChanges> {
  if (refusal) throw new ConnectorError('invalid_document', refusal)
  const reader = readerOf(instance)
  const stored = { content: JSON.stringify(content), notes: JSON.stringify(notes) }
  // As they will be read back, so that they compare with those of the last document.
  const operations = await reader.operations(JSON.parse(stored.content))
  await instances.loadDocument(instance)
  const current = instances.contentsOf(instance)
  const comparison = compareOperations(current.operations, operations)
  const config = instance.connector ? configs.read(instance.owner, instance.connector.config) : {}
  const isFirst = !instance.document
  const isSame =
    Object.values(comparison.changes).flat().length === 0 && instance.document?.readBy === readBy
  if (reader.discover && !isFirst && isSame && isDeepStrictEqual(current.notes, notes))
    return comparison.changes
  const initialState = ({ operation, change }: Successor) =>
    change && reader.initialState?.({ operation, change, isFirst, config })
  await instances.setDocument(
    instance.id,
    {
      id: randomUUID(),
      title,
      server,
      source,
      operations: operations.length,
      passwordFields,
      keyPlace,
      readBy,
    },
    stored,
    comparison,
    initialState,
    (successor) => !isFirst && (initialState(successor) ?? 'on') !== 'on',
  )
  if (oauthSettings) await prefill(configs, instance, oauthSettings)
  return comparison.changes
}
