import { z } from 'zod'
import { HEADER_NAME } from '../credentials/lines.js'
import { upstreamSettings } from '../credentials/upstream-settings.js'
import { baseUrlSetting, checkPathSetting } from '../http/confined-request.js'

export const settings = z.object({
  baseUrl: baseUrlSetting,
  credential: z
    .string()
    .regex(/^\P{Cc}*$/u, 'A credential is one line')
    .optional()
    .meta({ secret: true })
    .describe('The token, the API key or, for basic auth, the password.'),
  username: z.string().optional().describe('For basic auth.'),
  auth: z
    .enum(['auto', 'bearer', 'basic', 'header', 'query', 'cookie'])
    .default('auto')
    .describe('How the credential is sent. Auto follows the document, or else uses bearer.'),
  authName: z
    .string()
    .regex(HEADER_NAME, 'Give only the name; its value goes in credential')
    .default('X-API-Key')
    .describe('The name of the header, query parameter or cookie, when auth is one of those.'),
  authPrefix: z
    .string()
    .regex(/^[!-~]+$/, 'Give one word, such as Token')
    .optional()
    .describe('Goes before the credential in its header, such as Token. Bearer needs none.'),
  description: z
    .string()
    .max(2000)
    .optional()
    .meta({ widget: 'textarea' })
    .describe('Tells an LLM what this API is for.'),
  newOperations: z
    .enum(['auto', 'off', 'ask'])
    .default('auto')
    .describe('How an operation starts that a document adds. With auto, only GET and HEAD are on.'),
  checkInputs: z
    .boolean()
    .default(true)
    .describe(
      'Refuse an input that does not fit the document. Turn it off where the document is wrong.',
    ),
  checkPath: checkPathSetting,
  ...upstreamSettings,
})

export type Settings = z.output<typeof settings>
