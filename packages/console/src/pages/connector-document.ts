import {
  type DocumentSource,
  type Instance,
  MAX_DOCUMENT_BYTES,
  type OperationChanges,
} from '@keywick/connectors'
import { isCodedError, plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { safeNext } from '../security.js'
import { badge, card, count, facts, notice, table } from '../ui/blocks.js'
import { paging } from '../ui/paging.js'
import { PageError, type Visit } from '../visit.js'
import { connectorPage, instanceOf } from './connector-frame.js'
import { proposedFields } from './rules/removed-fields.js'

export interface ImportRefusal {
  problem: string
  url: string
  only: string
}

export function importForm({ connector }: Instance, action: string, refusal?: ImportRefusal) {
  const { format } = connector?.documentReader ?? {}
  return html`<form class="stack narrow" method="post" enctype="multipart/form-data" action="${action}" novalidate>
    ${refusal && notice('danger', refusal.problem)}
    <div class="field"><label for="document-file">File</label>
      <input type="file" id="document-file" name="file" aria-describedby="document-help">
      <p class="help" id="document-help">${format ?? 'OpenAPI 3.0 to 3.2, or Swagger 2.0. JSON or YAML, up to 32 MiB.'}</p></div>
    <div class="field"><label for="document-url">Or its URL</label>
      <input type="url" id="document-url" name="url" value="${refusal?.url}" autocomplete="off" aria-describedby="url-help">
      <p class="help" id="url-help">Fetched once. The credential goes along only to the base URL's own origin.</p></div>
    ${
      !format &&
      html`<div class="field"><label for="document-only">Only these tags or paths <span class="optional">optional</span></label>
      <input type="text" id="document-only" name="only" value="${refusal?.only}" autocomplete="off" aria-describedby="only-help">
      <p class="help" id="only-help">Such as: billing, /users</p></div>`
    }
    <div><button class="primary">Import</button></div>
  </form>`
}

export function unsupported(
  visit: Visit,
  { id, path }: Instance,
  tab = 'document',
): SafeHtml | undefined {
  const notes = visit.app.connectors.documentNotes(id)
  if (notes.length === 0) return undefined
  const pages = paging(visit, `${path}/${tab}`)
  const rows = pages
    .slice(notes)
    .map(({ where, problem, skipped }) => [
      html`<code>${where}</code>`,
      skipped ? badge('Left out', 'danger') : badge('In part', 'warning'),
      problem,
    ])
  return html`<h2>Unsupported</h2>${table('Unsupported', ['Where', 'Effect', 'Why'], rows)}${pages.links(notes.length)}`
}

/** Reads that are on, although their names say that they do more or show too much. */
const doubtful = (visit: Visit, id: string) =>
  visit.app.connectors
    .operations(id)
    .flatMap(({ operation, state }) => (state === 'on' && operation.caution ? operation : []))

/** Proposes to switch those off. */
export function cautions(
  visit: Visit,
  { id, path }: Instance,
  next?: string,
): SafeHtml | undefined {
  const operations = doubtful(visit, id)
  if (operations.length === 0) return undefined
  const choices = operations.map(
    ({ key, route, caution }) =>
      html`<label class="check"><input type="checkbox" name="operation" value="${key}" checked><span><code>${route}</code> <span class="muted">${caution}</span></span></label>`,
  )
  const form = html`<form class="stack" method="post" action="${visit.href(`${path}/document/cautions`, { next })}">
    ${choices}<div><button class="primary">Switch these off</button></div></form>`
  return card(
    'Reads that look dangerous',
    form,
    'They are on, like every GET. Only their names were judged.',
  )
}

export function changesInWords({ added, changed, removed }: OperationChanges): string {
  const parts = { added, changed: changed.map(({ key }) => key), removed }
  const some = (keys: string[]) => keys.slice(0, 2).join(', ') + (keys.length > 2 ? ', …' : '')
  const words = Object.entries(parts).flatMap(([what, keys]) =>
    keys.length > 0 ? `${count(keys.length)} ${what} (${some(keys)})` : [],
  )
  return words.join(', ') || 'Nothing changed'
}

async function documentPage(visit: Visit, refusal?: ImportRefusal) {
  const instance = instanceOf(visit)
  const { document, connector, id, path } = instance
  if (!connector?.documentReader) return visit.redirect(`${path}/settings`)
  const { discover, optional, format } = connector.documentReader
  if (discover) return visit.redirect(`${path}/server`)
  await visit.app.connectors.loadDocuments(id)
  const current = document
    ? facts({
        Title: document.title,
        From: document.source,
        Operations: html`<a href="${visit.href(path)}">${count(document.operations)}</a>`,
        'Server that it names': document.server,
      })
    : html`<p class="muted">${optional ? 'There is none, and it needs none.' : 'There is none yet, so there is nothing to call.'}</p>`
  const proposed = proposedFields(instance)
  const proposal =
    proposed.length > 0 &&
    notice(
      'warning',
      html`Its responses have fields that are marked as passwords: ${proposed.join(', ')}. <a href="${visit.href(`${path}/rules`)}#removed-fields">Keep them out of results</a>.`,
    )
  const body = html`${proposal}<div class="columns">
    ${card('Current document', current)}
    ${card(document ? 'Replace it' : 'Import one', importForm(instance, visit.href(`${path}/document`), refusal), format ? 'What changes something starts off.' : 'All operations but GET and HEAD start off.')}
  </div>${cautions(visit, instance)}${unsupported(visit, instance)}`
  return connectorPage(visit, instance, 'Document', body, refusal ? 422 : 200)
}

async function sourceOf(visit: Visit, url: string): Promise<DocumentSource> {
  const file = (await visit.form()).get('file')
  if (file && typeof file !== 'string' && file.name)
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
  if (url) return { url }
  throw new PageError('bad_request', 'Choose a file, or give a URL.')
}

/** With room for the form around the file. */
export const IMPORT_LIMIT = { maxBodyBytes: MAX_DOCUMENT_BYTES + 2 ** 20 }

/** Takes a posted {@link importForm} and goes on to `next`, or shows it `again` with the reason. */
export async function importDocument(
  visit: Visit,
  next: () => string,
  again: (refusal: ImportRefusal) => Promise<Response>,
): Promise<Response> {
  const { id, label } = instanceOf(visit)
  const url = (await visit.field('url')).trim()
  const only = (await visit.field('only')).trim()
  try {
    const { document, changes } = await visit.app.connectors.setDocument(
      id,
      await sourceOf(visit, url),
      { only: only.split(',').filter((choice) => choice.trim()) },
    )
    return await visit.changed(
      `Imported ${plural(document?.operations ?? 0, 'operation')} into "${label}" from ${document?.source}. ${changesInWords(changes)}.`,
      next(),
    )
  } catch (error) {
    if (!isCodedError(error)) throw error
    return again({ problem: error.message, url, only })
  }
}

export function connectorDocumentRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/document', (visit) => documentPage(visit))

  admin.post('/connectors/:id/document/cautions', async (visit) => {
    const { id, label, path } = instanceOf(visit)
    const keys = await visit.fields('operation')
    await visit.app.connectors.setOperationState(id, keys, 'off')
    const message = `Switched ${plural(keys.length, 'operation')} of "${label}" off.`
    return visit.changed(message, safeNext(visit.query('next') || `${path}/document`))
  })

  const back = (visit: Visit) => () => `${instanceOf(visit).path}/document`
  admin.post(
    '/connectors/:id/document',
    (visit) => importDocument(visit, back(visit), (refusal) => documentPage(visit, refusal)),
    IMPORT_LIMIT,
  )
}
