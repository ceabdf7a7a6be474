import { upstreamSettings } from '@keywick/connectors'
import { errorMessage } from '@keywick/support'
import { z } from 'zod'
import { readCommand, readVariables } from './stdio/command-line.js'

function readBy<Value>(read: (text: string) => Value) {
  return z
    .string()
    .max(100_000)
    .transform((text, context) => {
      try {
        return read(text)
      } catch (error) {
        context.addIssue({ code: 'custom', message: errorMessage(error) })
        return z.NEVER
      }
    })
}

export const settings = z
  .object({
    url: z
      .url({ protocol: /^https?$/, error: 'Give an address that starts with https:// or http://' })
      .refine((url) => !URL.parse(url)?.username, 'Put the credential into secret_headers')
      .optional()
      .describe('The address of a remote server, such as https://mcp.example.com/mcp.'),
    command: readBy(readCommand)
      .optional()
      .meta({ commandOnly: true, widget: 'text' })
      .describe('The command line of a local server, in place of a URL.'),
    env: readBy(readVariables)
      .optional()
      .meta({ commandOnly: true, secret: true, widget: 'textarea', title: 'Environment' })
      .describe('Lines of NAME=value for the command.'),
    directory: z
      .string()
      .optional()
      .meta({ commandOnly: true })
      .describe("Where the command starts. Empty means this app's working directory."),
    description: z
      .string()
      .max(2000)
      .optional()
      .meta({ widget: 'textarea' })
      .describe('Tells an LLM what this server is for.'),
    idleSeconds: z
      .number()
      .positive()
      .max(86_400)
      .default(300)
      .describe('After this long without a call, the program or the session ends.'),
    ...upstreamSettings,
  })
  .refine(({ url, command }) => !(url && command), {
    path: ['url'],
    message: 'Give a url or a command, and clear the other',
  })

export type Settings = z.output<typeof settings>
