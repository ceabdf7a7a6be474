import type { CallOrigin } from '@keywick/connectors'
import { fitJson } from '../fit.js'
import { limitOf, type McpOptions } from '../options.js'
import { approvalResult, isRequestId } from './approval-result.js'
import { needs, textArgument } from './arguments.js'
import { Catalog } from './catalog.js'
import { failure, success } from './result.js'

/** What became of one of the user's own requests for approval. */
async function followRequest(options: McpOptions, id: string, { user }: CallOrigin) {
  const approval = await options.connectors.approvals.find(id)
  if (approval?.request.userId !== user.id) return undefined
  const result = approvalResult(options.url(), approval)
  if ('error' in result) return failure(result)
  const advice = 'The call has run: do not repeat it to see more.'
  return success(fitJson(JSON.stringify(result), limitOf(options), advice, true))
}

export async function describe(
  options: McpOptions,
  name: string,
  args: Record<string, unknown>,
  origin: CallOrigin,
) {
  await options.connectors.loadDocuments()
  const catalog = new Catalog(options.connectors, origin.user)
  const fitted = (value: object, advice: string) =>
    success(fitJson(JSON.stringify(value), limitOf(options), advice, true))
  const page = (tool: string, message: string) =>
    success(JSON.stringify({ url: `${options.url().replace(/\/$/, '')}/tools/${tool}`, message }))

  switch (name) {
    case 'wick_list':
      return fitted(catalog.list(), 'Use wick_search to find the rest.')
    case 'wick_search': {
      const query = textArgument(args.query)
      return query
        ? fitted(catalog.search(query), 'Add words.')
        : failure({ error: needs('query') })
    }
    case 'wick_get': {
      const id = textArgument(args.id ?? args.tool_id)
      if (!id) return failure({ error: needs('id') })
      const found = catalog.get(id)
      if (found) return fitted(found, 'Use wick_search, then wick_get with one tool_id.')
      const followed = isRequestId(id) && (await followRequest(options, id, origin))
      if (followed) return followed
      return failure({
        error: 'There is no such connector or tool, or it is not open to you. See wick_list.',
        id,
      })
    }
    case 'wick_encrypt':
      return page(
        'encrypt',
        'Ask the user to open this page, enter the secret there, and give you the wick_enc_ token.',
      )
    case 'wick_decrypt':
      return page(
        'decrypt',
        'Ask the user to open this page and paste the token there. The secret is shown only to them.',
      )
    default:
      return success(JSON.stringify({ name: options.name, version: options.version }))
  }
}
