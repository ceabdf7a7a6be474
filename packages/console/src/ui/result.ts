import type { ResultFile } from '@keywick/connectors'
import { isRecord, plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { code, count, jsonCode, notice } from './blocks.js'

const MAX_SHOWN_ROWS = 200
const MAX_CELL_LENGTH = 500
const MAX_SHOWN_TEXT = 200_000
/** These cannot hold a script. */
const SHOWN_IMAGE = /^image\/(png|jpeg|gif|webp|avif)$/

function cell(value: unknown): SafeHtml {
  if (value === null) return html`<td><span class="muted">NULL</span></td>`
  const text = typeof value === 'string' ? value : JSON.stringify(value)
  const shown = text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text
  return html`<td>${shown}</td>`
}

function rowsView(value: unknown, json: string): SafeHtml | undefined {
  const { columns, rows, truncated } = isRecord(value) ? value : ({} as Record<string, unknown>)
  if (!Array.isArray(columns) || !Array.isArray(rows)) return undefined
  if (columns.length === 0 || !rows.every(Array.isArray)) return undefined
  const shown = rows.slice(0, MAX_SHOWN_ROWS)
  return html`${truncated === true && notice('warning', 'There are more rows than one result can hold.')}
    <section class="table rows" aria-label="Rows" tabindex="0"><table>
      <thead><tr>${columns.map((name) => html`<th scope="col">${String(name)}</th>`)}</tr></thead>
      <tbody>${shown.map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody>
    </table></section>
    <p class="muted">${plural(rows.length, 'row')}${shown.length < rows.length && `, of which the first ${shown.length} are shown`}.</p>
    <details><summary>As JSON</summary>${jsonCode(json)}</details>`
}

function fileView({ name, type, data }: ResultFile): SafeHtml {
  const isImage = SHOWN_IMAGE.test(type)
  // Anything else is only ever saved, and never opened in this site.
  const address = `data:${isImage ? type : 'application/octet-stream'};base64,${data.toString('base64')}`
  const facts = `${name ? `${name}, ` : ''}${type}, ${count(data.length)} bytes`
  return html`<figure class="result-file">
    ${isImage ? html`<img src="${address}" alt="${name ?? 'The image in the result'}">` : html`<a class="button" href="${address}" download="${name ?? 'file'}">Download</a>`}
    <figcaption class="muted">${facts}</figcaption></figure>`
}

/** An operation's value: rows as a table, a text as it reads, and anything else as JSON. */
export function resultView(json: string, files: readonly ResultFile[] = []): SafeHtml {
  const value: unknown = JSON.parse(json)
  const isText = typeof value === 'string' && value.includes('\n') && value.length <= MAX_SHOWN_TEXT
  return html`${files.map(fileView)}${isText ? code(value) : (rowsView(value, json) ?? jsonCode(json))}`
}
