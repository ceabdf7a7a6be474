/** What one check has found. `fail` means that something does not work now. */
export interface Finding {
  check: string
  status: 'ok' | 'warn' | 'fail'
  /** Unless all is well, it says what to mend. */
  message: string
}

/** The ways to report on one check. */
export function findingsOf(check: string): Record<Finding['status'], (message: string) => Finding> {
  const of = (status: Finding['status']) => (message: string) => ({ check, status, message })
  return { ok: of('ok'), warn: of('warn'), fail: of('fail') }
}
