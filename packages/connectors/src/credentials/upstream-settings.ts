import type { FieldSchema } from '@keywick/configs'
import { z } from 'zod'
import { MAX_CALLS_PER_PROCESS } from '../settings.js'

const pem = (kind: RegExp, problem: string) => z.string().max(100_000).regex(kind, problem)
const certificate = () =>
  pem(/-----BEGIN CERTIFICATE-----/, 'Give it as PEM, from "-----BEGIN CERTIFICATE-----" on')

/**
 * How an instance reaches its upstream. Spread them into a connector's `config`, and its
 * operations' `fetch` follows them.
 */
export const upstreamSettings = {
  timeoutSeconds: z
    .number()
    .positive()
    .max(3600)
    .default(30)
    .describe('How long one request may take.'),
  maxConcurrent: z
    .int()
    .min(1)
    .max(MAX_CALLS_PER_PROCESS)
    .optional()
    .describe('How many calls may be at work at once in one process. Empty means 2,000.'),
  caCertificate: certificate()
    .optional()
    .meta({ widget: 'textarea', title: 'CA certificate' })
    .describe('A private authority to trust, as PEM.'),
  clientCertificate: certificate()
    .optional()
    .meta({ widget: 'textarea' })
    .describe('For an upstream that asks for a client certificate, as PEM.'),
  clientKey: pem(/-----BEGIN (RSA |EC )?PRIVATE KEY-----/, 'Give it as PEM, with no passphrase')
    .optional()
    .meta({ secret: true, widget: 'textarea' })
    .describe('The key of the client certificate, as PEM.'),
}

export type UpstreamSettings = z.output<z.ZodObject<typeof upstreamSettings>>

/** By identity, so that a connector's own setting of the same name keeps its own meaning. */
export const takesUpstreamSettings = (config: FieldSchema): boolean =>
  config.shape.maxConcurrent === upstreamSettings.maxConcurrent
