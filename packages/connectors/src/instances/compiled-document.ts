import { z } from 'zod'
import type { DocumentNote } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables } from '../tables.js'
import type { Instance } from './instance.js'
import { readerOf } from './supply.js'

const compiledForm = z.object({
  title: z.string(),
  server: z.string().optional(),
  passwordFields: z.array(z.string()).optional(),
  notes: z.array(z.custom<DocumentNote>()),
  content: z.unknown(),
})

/** What a server has listed is left out: each install asks the server itself. */
export async function exportDocument(
  db: ConnectorTables,
  { id, connector, document }: Instance,
): Promise<string | undefined> {
  if (!document || connector?.documentReader?.discover) return undefined
  const stored = db.selectFrom('wick_connector_documents').select(['content', 'notes'])
  const { content, notes } = await stored.where('connector_id', '=', id).executeTakeFirstOrThrow()
  const { title, server, passwordFields } = document
  const heading = JSON.stringify({ title, server, passwordFields }).slice(0, -1)
  return `${heading},"notes":${notes},"content":${content}}`
}

export async function readCompiled(instance: Instance, text: string) {
  const reader = readerOf(instance)
  try {
    if (reader.discover) throw new Error('It takes no document.')
    const compiled = compiledForm.parse(JSON.parse(text))
    await reader.operations(compiled.content)
    return compiled
  } catch (cause) {
    const message = `This is not a document that "config export" wrote for a connector like "${instance.label}". Export it again, or name the original file.`
    throw new ConnectorError('invalid_document', message, { cause })
  }
}
