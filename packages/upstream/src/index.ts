export { UpstreamError } from './errors.js'
export type { RequestOptions, Supervisor, TlsOptions } from './options.js'
export { readBuffer, readHeaders } from './response.js'
export { Upstream, type UpstreamOptions } from './upstream.js'
