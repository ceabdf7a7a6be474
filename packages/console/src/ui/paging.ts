import type { SafeHtml } from '@keywick/webui'
import type { AnyVisit, Query } from '../visit.js'
import { count, pager } from './blocks.js'

const PAGE_SIZE = 50
const MAX_PAGE = 200

/** A count stops here, so that a page of a huge table stays quick. */
export const MAX_COUNTED = PAGE_SIZE * MAX_PAGE

/** The slice that `?page=` asks for, and the links to its neighbours. */
export function paging(visit: AnyVisit, path: string, query: Query = {}) {
  const page = Math.min(Math.max(Number.parseInt(visit.query('page'), 10) || 1, 1), MAX_PAGE)
  const offset = (page - 1) * PAGE_SIZE
  const to = (number: number) =>
    visit.href(path, { ...query, page: number > 1 ? number : undefined })
  return {
    range: { limit: PAGE_SIZE, offset },
    slice: <Item>(items: readonly Item[]) => items.slice(offset, offset + PAGE_SIZE),
    /** Without `isCounted`, `total` says only whether there are more. */
    links(total: number, isCounted = true): SafeHtml | undefined {
      if (total <= PAGE_SIZE && page === 1) return undefined
      const last = Math.min(offset + PAGE_SIZE, total)
      const all = total >= MAX_COUNTED ? `${count(MAX_COUNTED)} or more` : count(total)
      return pager({
        summary:
          offset < total
            ? `${count(offset + 1)}–${count(last)}${isCounted ? ` of ${all}` : ''}`
            : '',
        newer: page > 1 && to(page - 1),
        older: last < total && page < MAX_PAGE && to(page + 1),
      })
    },
  }
}
