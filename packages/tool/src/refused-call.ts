import { isCodedError } from '@keywick/support'
import { html } from '@keywick/webui'
import type { ToolRequestContext } from './context.js'

const STATUS: Record<string, number> = {
  approval_pending: 202,
  invalid_input: 400,
  not_signed_in: 401,
  not_found: 403,
  forbidden: 403,
  denied_by_rule: 403,
  operation_off: 403,
  not_connected: 403,
  rate_limited: 429,
  too_many_requests: 429,
  busy: 503,
  disabled: 503,
  locked: 503,
  needs_setup: 503,
}

/**
 * Tells the user of a `call` that failed and was not caught, as an MCP client of theirs would be
 * told. Any other error is thrown on.
 */
export function answerRefusedCall(c: ToolRequestContext, error: unknown) {
  if (!isCodedError(error) || !(error.name === 'CallError' || error.code === 'not_signed_in'))
    throw error
  const { message, code } = error
  const status = STATUS[code] ?? 502
  if (!c.request.headers.get('accept')?.includes('text/html'))
    return c.json({ error: message, code }, status)
  return c.html(html`<p class="notice warning" role="alert">${message}</p>`, status)
}
