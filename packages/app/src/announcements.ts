import type { AccountService } from '@keywick/accounts'
import type {
  ConnectorService,
  CredentialFailure,
  Instance,
  OperationChanges,
  Run,
} from '@keywick/connectors'
import type { JobRun, JobService } from '@keywick/job'
import type { Announcement } from './webhook.js'

interface Parts {
  accounts: AccountService
  connectors: ConnectorService
  jobs: JobService
  url(): string
}

/** The input stays out of it: only the console shows that. */
export function approvalRequested(parts: Parts, request: Run): Announcement {
  const { id, userId, connectorId, operation, approval } = request
  const user = parts.accounts.users.find(userId)?.email ?? userId
  const connector = parts.connectors.find(connectorId)?.label ?? connectorId
  const url = `${parts.url()}/approvals/${id}`
  return {
    subject: `Request ${id}`,
    event: 'approval.requested',
    text: `${user} asks to run ${operation} on "${connector}": ${url}`,
    fields: {
      request_id: id,
      url,
      user,
      connector,
      connector_id: connectorId,
      operation,
      expires_at: approval?.expiresAt,
    },
  }
}

export function credentialFailed(parts: Parts, failure: CredentialFailure): Announcement {
  const { connectorId, label, problem } = failure
  const url = `${parts.url()}/connectors/${connectorId}/settings`
  return {
    subject: `The failure of "${label}"`,
    event: 'credential.failed',
    text: `The credential of "${label}" has stopped working. ${problem} ${url}`,
    fields: { url, connector: label, connector_id: connectorId, problem },
  }
}

/** The error stays out of it, since it may quote the job's data. */
export function jobFailed(parts: Parts, { id, jobKey, attempt }: JobRun): Announcement {
  const url = `${parts.url()}/jobs/${jobKey}`
  return {
    subject: `The failure of the job ${jobKey}`,
    event: 'job.failed',
    text: `The job "${parts.jobs.get(jobKey).job.name}" has failed: ${url}`,
    fields: { url, job: jobKey, run_id: id, attempts: attempt },
  }
}

/** The names stay out of it: a server chooses them. */
export function operationsChanged(
  parts: Parts,
  { id, label, path }: Instance,
  changes: OperationChanges,
): Announcement {
  const [added, changed, removed] = [
    changes.added.length,
    changes.changed.length,
    changes.removed.length,
  ]
  const url = `${parts.url()}${path}/changes`
  return {
    subject: `The change of "${label}"`,
    event: 'operations.changed',
    text: `The server of "${label}" has ${added} new, ${changed} changed and ${removed} removed operations. New and changed ones are off: ${url}`,
    fields: { url, connector: label, connector_id: id, added, changed, removed },
  }
}
