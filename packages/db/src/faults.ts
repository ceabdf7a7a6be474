import { errorCode, errorMessage } from '@keywick/support'

/** SQLSTATE classes that say the database itself is in trouble: connection, state, resources, system. */
const OUTAGE = /^(08|25|28|3D|53|55|57|58|XX)/

/** Whether the database works, and has refused this statement's values. Other rows may well pass. */
export function isRefusedRow(error: unknown): boolean {
  const code = errorCode(error) ?? ''
  if (error instanceof Error && 'severity' in error) return !OUTAGE.test(code)
  // `node:sqlite` has one code for everything, and SQLite's own as a number.
  const number = (error as { errcode?: number } | undefined)?.errcode ?? 0
  return (
    /^SQLITE_(CONSTRAINT|TOOBIG)/.test(code) ||
    [18, 19].includes(number & 0xff) ||
    errorMessage(error).includes('too big')
  )
}
