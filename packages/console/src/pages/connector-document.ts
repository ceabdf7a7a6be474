import { type DocumentSource, type Instance, MAX_DOCUMENT_BYTES } from '@keywick/connectors'
import { isCodedError, plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { badge, card, count, facts, notice, table } from '../ui/blocks.js'
import { paging } from '../ui/paging.js'
import { PageError, type Visit } from '../visit.js'
import { connectorPage, instanceOf } from './connector-frame.js'
import { proposedFields } from './rules/removed-fields.js'

function importForm(visit: Visit, { path }: Instance, refusal?: { problem: string; url: string }) {
  return html`<form class="stack narrow" method="post" enctype="multipart/form-data" action="${visit.href(`${path}/document`)}" novalidate>
    ${refusal && notice('danger', refusal.problem)}
    <div class="field"><label for="document-file">File</label>
      <input type="file" id="document-file" name="file" aria-describedby="document-help">
      <p class="help" id="document-help">OpenAPI 3.0 or 3.1, or Swagger 2.0. JSON or YAML, up to 32 MiB.</p></div>
    <div class="field"><label for="document-url">Or its URL</label>
      <input type="url" id="document-url" name="url" value="${refusal?.url}" autocomplete="off" aria-describedby="url-help">
      <p class="help" id="url-help">Fetched once, without the credential.</p></div>
    <div><button class="primary">Import</button></div>
  </form>`
}

function unsupported(visit: Visit, { id, path }: Instance): SafeHtml | undefined {
  const notes = visit.app.connectors.documentNotes(id)
  if (notes.length === 0) return undefined
  const pages = paging(visit, `${path}/document`)
  const rows = pages
    .slice(notes)
    .map(({ where, problem, skipped }) => [
      html`<code>${where}</code>`,
      skipped ? badge('Left out', 'danger') : badge('In part', 'warning'),
      problem,
    ])
  return html`<h2>Unsupported</h2>${table('Unsupported', ['Where', 'Effect', 'Why'], rows)}${pages.links(notes.length)}`
}

async function documentPage(visit: Visit, refusal?: { problem: string; url: string }) {
  const instance = instanceOf(visit)
  const { document, connector, id, path } = instance
  if (!connector?.documentReader) return visit.redirect(`${path}/settings`)
  await visit.app.connectors.loadDocuments(id)
  const current = document
    ? facts({
        Title: document.title,
        From: document.source,
        Operations: html`<a href="${visit.href(path)}">${count(document.operations)}</a>`,
        'Server that it names': document.server,
      })
    : html`<p class="muted">There is none yet, so there is nothing to call.</p>`
  const proposed = proposedFields(instance)
  const proposal =
    proposed.length > 0 &&
    notice(
      'warning',
      html`Its responses have fields that are marked as passwords: ${proposed.join(', ')}. <a href="${visit.href(`${path}/rules`)}#removed-fields">Keep them out of results</a>.`,
    )
  const body = html`${proposal}<div class="columns">
    ${card('Current document', current)}
    ${card(document ? 'Replace it' : 'Import one', importForm(visit, instance, refusal), 'All operations but GET and HEAD start off.')}
  </div>${unsupported(visit, instance)}`
  return connectorPage(visit, instance, 'Document', body, refusal ? 422 : 200)
}

async function sourceOf(visit: Visit, url: string): Promise<DocumentSource> {
  const file = (await visit.form()).get('file')
  if (file && typeof file !== 'string' && file.name)
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
  if (url) return { url }
  throw new PageError('bad_request', 'Choose a file, or give a URL.')
}

export function connectorDocumentRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/document', (visit) => documentPage(visit))

  const importDocument = async (visit: Visit) => {
    const { id, label, path } = instanceOf(visit)
    const url = (await visit.field('url')).trim()
    try {
      const { document } = await visit.app.connectors.setDocument(id, await sourceOf(visit, url))
      return await visit.changed(
        `Imported ${plural(document?.operations ?? 0, 'operation')} into "${label}" from ${document?.source}.`,
        `${path}/document`,
      )
    } catch (error) {
      if (!isCodedError(error)) throw error
      return documentPage(visit, { problem: error.message, url })
    }
  }
  // With room for the form around the file.
  admin.post('/connectors/:id/document', importDocument, {
    maxBodyBytes: MAX_DOCUMENT_BYTES + 2 ** 20,
  })
}
