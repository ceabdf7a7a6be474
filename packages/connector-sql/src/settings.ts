import { errorMessage } from '@keywick/support'
import { z } from 'zod'
import { namesAFile, readAddress } from './address.js'

export const MAX_TIMEOUT_SECONDS = 3600

export const settings = z.object({
  url: z
    .string()
    .max(4096)
    .superRefine((url, context) => {
      try {
        readAddress(url)
      } catch (error) {
        context.addIssue({ code: 'custom', message: errorMessage(error) })
      }
    })
    .meta({ secret: true, commandOnly: namesAFile })
    .describe('postgres://user:password@host/database, or mysql://… Use a role with few rights.'),
  description: z
    .string()
    .max(2000)
    .optional()
    .meta({ widget: 'textarea' })
    .describe('Tells an LLM what this database holds.'),
  maxRows: z
    .int()
    .min(1)
    .max(100_000)
    .default(1000)
    .describe('A longer result is cut, and says so.'),
  timeoutSeconds: z
    .number()
    .min(0.01)
    .max(MAX_TIMEOUT_SECONDS)
    .default(30)
    .describe('A statement that takes longer is ended on the server.'),
  caCertificate: z
    .string()
    .max(100_000)
    .includes('-----BEGIN CERTIFICATE-----', 'Give it as PEM')
    .optional()
    .meta({ widget: 'textarea', title: 'CA certificate' })
    .describe("The authority of the database's TLS certificate, as PEM."),
  allowPrivilegedRole: z
    .boolean()
    .default(false)
    .describe(
      'Lets "query" run although the role is a superuser, or can read files or run programs. Its callers can then do so too.',
    ),
})

export type Settings = z.output<typeof settings>
