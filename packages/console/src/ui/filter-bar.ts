import { html, type SafeHtml } from '@keywick/webui'
import type { AnyVisit } from '../visit.js'

/** A shorter list needs no search box. */
export const SEARCH_FROM = 12

export interface Filter {
  name: string
  label: string
  /** Value and text of each choice. Without them, it is a text box. */
  choices?: readonly (readonly [string, string])[]
  /** The text box's type. */
  type?: 'text' | 'datetime-local'
}

/** A form that keeps its filters in the URL, so that a view can be bookmarked or shared. */
export function filterBar(visit: AnyVisit, path: string, filters: readonly Filter[]): SafeHtml {
  const field = ({ name, label, choices, type = 'text' }: Filter) => {
    const current = visit.query(name)
    const isListed = !current || choices?.some(([value]) => value === current)
    const options = [
      ['', 'All'],
      ...(choices ?? []),
      ...(isListed ? [] : [[current, current]]),
    ].map(
      ([value, text]) =>
        html`<option value="${value}"${value === current && html` selected`}>${text}</option>`,
    )
    const control = choices
      ? html`<select id="filter-${name}" name="${name}">${options}</select>`
      : html`<input type="${type}" id="filter-${name}" name="${name}" value="${current}">`
    return html`<div class="field"><label for="filter-${name}">${label}</label>${control}</div>`
  }
  const isFiltered = filters.some(({ name }) => visit.query(name))
  return html`<form class="form-row filters" action="${visit.href(path)}">${filters.map(field)}
    <div class="row"><button>Filter</button>${isFiltered && html`<a href="${visit.href(path)}">Clear</a>`}</div>
  </form>`
}

/** Whether every word of a search is somewhere in the texts. */
export function matches(search: string, ...texts: string[]): boolean {
  const haystack = texts.join(' ').toLowerCase()
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word))
}
