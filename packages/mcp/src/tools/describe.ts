import type { CallOrigin } from '@keywick/connectors'
import { fitJson } from '../fit.js'
import { limitOf, type McpOptions } from '../options.js'
import { type Arguments, needs, optionalCount, optionalText, textArgument } from './arguments.js'
import { Catalog } from './catalog.js'
import { get } from './get.js'
import { failure, success } from './result.js'

const DEFAULT_MATCHES = 10
const MAX_MATCHES = 50

/** The tools that run no operation. */
export async function describe(
  options: McpOptions,
  name: string,
  args: Arguments,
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
      if (!query)
        return failure({ error: `${needs('query')} Give a few keywords, such as "create issue".` })
      const limit = optionalCount(args, 'limit', MAX_MATCHES) ?? DEFAULT_MATCHES
      return fitted(
        await catalog.search(query, limit, optionalText(args, 'connector')),
        'Lower the limit.',
      )
    }
    case 'wick_get':
      return get(options, args, origin.user)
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
