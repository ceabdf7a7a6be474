import type { Actor } from '@keywick/tags'

export type ProgressListener = (progress: {
  done: number
  total?: number
  message?: string
}) => void

/** Who makes a call, from where, and how they follow it. */
export interface CallOrigin {
  user: Actor
  ip?: string
  userAgent?: string
  /** The caller's W3C Trace Context, which the call continues to the upstream. */
  traceparent?: string | undefined
  tracestate?: string | undefined
  /** Cancels the call. An `AbortSignal` fits. */
  signal?: {
    readonly aborted: boolean
    readonly reason?: unknown
    addEventListener(type: 'abort', listener: () => void): void
    removeEventListener(type: 'abort', listener: () => void): void
  }
  onProgress?: ProgressListener
}

/** A request to run one operation. */
export interface Call extends CallOrigin {
  /** An instance's id, or a connector's key while it has one instance. */
  connectorId: string
  operation: string
  input?: unknown
  /** For the audit log, such as `mcp` or `test`. Default `api`. */
  source?: string
  /** Refuses the call unless its operation is read-only. */
  readOnly?: boolean
}

/** An image or a file in a result. */
export interface ResultFile {
  name?: string | undefined
  /** Its media type. */
  type: string
  sha256: string
  data: Buffer
}

/** How a call ended, or that it waits for an admin. It holds no secret. */
export type Outcome =
  | {
      status: 'success'
      runId: string
      latencyMs: number
      /** JSON. */
      output: string
      /** What of the input was not used, in words for the caller. */
      notes?: readonly string[]
      /** The images and files that `output` names by their `sha256`. The audit log does not keep them. */
      files?: readonly ResultFile[]
    }
  | {
      status: 'pending'
      runId: string
      latencyMs: number
      expiresAt: Date
      /** That of the rule that asks, if it gives one. */
      reason?: string
    }
  | {
      status: 'error'
      runId: string
      latencyMs: number
      error: string
      /** A `ConnectorError` code, or `operation_failed` for what the operation threw. */
      code: string
      /** When to try again, after `rate_limited`, `busy` or an upstream's `Retry-After`. */
      retryAfterSeconds?: number
      /** Where to connect an account, after `not_connected` or when the user's own is refused. */
      connectUrl?: string
    }

/** Where a call comes from. It is apart from `Call`, so that no caller can claim an approval. */
export interface Lineage {
  parentId: string
  approved?: { runId: string; askerIsActive: boolean }
}
