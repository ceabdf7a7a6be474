import { createPrivateKey, X509Certificate } from 'node:crypto'
import { z } from 'zod'

const DAMAGED = 'It is damaged or cut short. Copy it again, with its BEGIN and END lines'

/** The blocks of one kind as OpenSSL wants them, also out of one line, a JSON string or indented YAML. */
function blocksOf(text: string, kind: RegExp): string[] {
  return [...text.matchAll(/-----BEGIN ([A-Z ]+)-----([^-]*)/g)].flatMap(([, label = '', body]) => {
    const lines = body?.replace(/\\[rn]|[^A-Za-z\d+/=]/g, '').match(/.{1,64}/g) ?? []
    const block = [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----\n`].join('\n')
    return kind.test(label) ? block : []
  })
}

/** Node passes over an authority that it cannot read, so each block is tried here. */
const pem = (text: z.ZodString, kind: RegExp, read: (block: string) => unknown, absent: string) =>
  text.max(100_000).transform((given, context) => {
    const blocks = blocksOf(given, kind)
    if (blocks.length === 0) context.addIssue({ code: 'custom', message: absent })
    try {
      for (const block of blocks) read(block)
    } catch {
      context.addIssue({ code: 'custom', message: DAMAGED })
    }
    return blocks.join('')
  })

export const certificates = () =>
  pem(
    z
      .string()
      .refine(
        (text) => !text.includes('PRIVATE KEY-----'),
        'It holds a private key, and this setting is not secret. Give the key as client_key',
      ),
    /^CERTIFICATE$/,
    (block) => new X509Certificate(block),
    'Give it as PEM, from "-----BEGIN CERTIFICATE-----" on',
  )

const NO_KEY = 'Give it as PEM, with no passphrase'

export const privateKey = () =>
  pem(
    z.string().refine((text) => !text.includes('4,ENCRYPTED'), NO_KEY),
    /^(RSA |EC )?PRIVATE KEY$/,
    createPrivateKey,
    NO_KEY,
  )
