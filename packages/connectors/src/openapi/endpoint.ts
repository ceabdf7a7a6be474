// The stored form of a document. It is a file format: add to it, but never change a meaning.
import type { BodyKind } from '../http/request-body.js'
import type { Encoding } from '../http/styles.js'

export type Schema = Record<string, unknown>

export interface Parameter extends Encoding {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  /** Its property in the input, which differs from `name` when two share one. */
  property: string
}

export interface Body {
  kind: BodyKind
  mediaType: string
  /** For the fields of a form. */
  encodings: Record<string, Encoding>
  /** The fields of a multipart form that hold files. */
  files?: string[] | undefined
  /** Which branch of the body's `anyOf` describes it, where the types differ in their schemas. */
  branch?: number | undefined
  /** The input's schema describes another type, so this one takes any text or bytes. */
  isUnchecked?: boolean | undefined
}

export type Auth =
  { type: 'bearer' | 'basic' } | { type: 'header' | 'query' | 'cookie'; name: string }

/** One operation of a document, whatever its version, with all that a call needs. */
export interface Endpoint {
  key: string
  name: string
  description: string
  method: string
  path: string
  parameters: Parameter[]
  /** It is the input's `body`. */
  body?: Body | undefined
  /** The other types that the body can be sent as, the likelier first. */
  otherBodies?: Body[] | undefined
  accept?: string | undefined
  /** The input's properties that choose the two media types, where the document offers a choice. */
  choices?: { accept?: string | undefined; contentType?: string | undefined } | undefined
  /** The headers that the document gives a successful answer, in lower case. */
  responseHeaders?: string[] | undefined
  /** The ways to send the credential. Absent when the document does not say; empty for none. */
  auth?: Auth[] | undefined
  inputSchema: Schema
}
