import type { CallOrigin } from '@keywick/connectors'

/** Progress in the protocol's words. It must rise with each notice, so others are dropped. */
export function progressNotifier(
  progressToken: string | number,
  send: (notification: { method: 'notifications/progress'; params: ProgressParams }) => void,
): NonNullable<CallOrigin['onProgress']> {
  let last = Number.NEGATIVE_INFINITY
  return ({ done, total, message }) => {
    if (done <= last) return
    last = done
    send({
      method: 'notifications/progress',
      params: { progressToken, progress: done, total, message },
    })
  }
}

type ProgressParams = {
  progressToken: string | number
  progress: number
  total?: number
  message?: string
}
