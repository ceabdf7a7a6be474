import type { UpstreamErrorCode } from './errors.js'

/** Certificates and a key, as PEM. Requests share connections while they pass the same object. */
export interface TlsOptions {
  /** Trusted beside the public authorities. */
  readonly ca?: string | undefined
  readonly cert?: string | undefined
  readonly key?: string | undefined
}

/** The owner of some requests. It can end them and hold them back, more cheaply than by a signal. */
export interface Supervisor {
  /** Gets each request as it starts. */
  watch(request: { readonly isOver: boolean; abort(reason: unknown): void }): void
  /** Hears of each part of a body, decompressed. No more is read until its promise resolves. */
  received(bytes: number): Promise<void> | undefined
  /** Makes the error of a failed request, in place of an `UpstreamError`. */
  error(code: UpstreamErrorCode, message: string, options?: ErrorOptions): Error
}

/** What one request needs beyond the standard arguments of `fetch`. */
export interface RequestOptions {
  /** For the whole request, with its redirects and its body. Default 30 s; `Infinity` for none. */
  timeoutMs?: number | undefined
  /** Of the body, decompressed. Default 10 MiB. */
  maxBytes?: number | undefined
  tls?: TlsOptions | undefined
  /** Connects to these addresses without looking the host up. A proxy makes its own look-up. */
  addresses?: readonly string[] | undefined
  /**
   * Asked before each request, redirects included, and may change its URL and its headers, whose
   * names are in lower case. What it adds is not carried on to the next redirect.
   */
  prepare?: ((url: URL, headers: Record<string, string>) => void) | undefined
  /** Hears the headers of each answer, redirects included. Their names are in lower case. */
  onAnswer?:
    | ((url: URL, headers: Readonly<Record<string, string | string[] | undefined>>) => void)
    | undefined
  supervisor?: Supervisor | undefined
}
