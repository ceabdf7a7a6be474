import type { Approval } from '@keywick/connectors'

export const isRequestId = (id: string) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id)

export const pendingResult = (appUrl: string, id: string, expiresAt: Date, reason?: string) => ({
  status: 'pending',
  request_id: id,
  url: `${appUrl.replace(/\/$/, '')}/approvals/${id}`,
  expires_at: expiresAt,
  reason,
  message:
    'The call has not run: an admin must approve it at this url. Give the user the link. Do not repeat the call; get its outcome later from wick_get, with the request_id as id.',
})

/** What an LLM is told about a request. A result with `error` is final, and a failure. */
export function approvalResult(appUrl: string, { request, result, status }: Approval): object {
  const known = { status, request_id: request.id }
  switch (status) {
    case 'pending':
      return pendingResult(appUrl, request.id, request.approval.expiresAt)
    case 'running':
      return { ...known, message: 'It was approved and is running. Ask again in a moment.' }
    case 'success':
      return { ...known, result: JSON.parse(result?.output ?? 'null') }
    case 'denied':
      return {
        ...known,
        error: `An admin denied the call, so it did not run. Tell the user, and do not repeat it.${request.error ? ` Reason: ${request.error}` : ''}`,
      }
    case 'expired':
      return {
        ...known,
        error:
          'No admin decided in time, so the call did not run. Repeat it if the user still wants it.',
      }
    case 'error':
      return {
        ...known,
        error:
          result?.error ??
          'It was approved, but the server stopped first, so the call did not run. Repeat it if the user still wants it.',
      }
  }
}
