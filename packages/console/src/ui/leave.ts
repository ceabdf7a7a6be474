import { html } from '@keywick/webui'
import type { AnyVisit } from '../visit.js'

/** Sends the browser to another site after a post. The content policy would stop a redirect. */
export function leaveFor(visit: AnyVisit, url: string, title: string): Promise<Response> {
  visit.context.header('refresh', `0; url=${url}`)
  const content = html`<section class="card stack"><h1>${title}</h1><a class="button" href="${url}">Continue to ${new URL(url).host}</a></section>`
  return visit.page({ title, content, frame: 'plain' })
}
