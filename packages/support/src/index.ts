export { placeNewFile, writeFileAtomic } from './atomic-write.js'
export { exitCodeOf } from './child-exit.js'
export { helpSection, print, tokenizeArgs } from './command-line.js'
export type { CallConnector, Typed } from './connector-call.js'
export { CodedError, errorCode, errorMessage, isBug, isCodedError } from './errors.js'
export {
  exactDigits,
  exactNumber,
  isInexact,
  markInexact,
  parseExactJson,
  quoteInexact,
  stringifyExact,
} from './exact-json.js'
export { withFileLock } from './file-lock.js'
export { InFlight } from './in-flight.js'
export { DATE_ADVICE, readIsoDate } from './iso-date.js'
export { isRecord, parseJson } from './json.js'
export { onLateAbort } from './late-abort.js'
export { listed } from './listed.js'
export { logLine } from './log-line.js'
export { matchesPattern } from './matches-pattern.js'
export { nearest } from './nearest.js'
export { clampCount, formatBytes, plural } from './numbers.js'
export { parseTime } from './parse-time.js'
export { cancelPostgresQuery, type PostgresBackend } from './postgres-cancel.js'
export { readUpTo } from './read-up-to.js'
export { formatTable, printable } from './terminal-text.js'
export { decodeText, readTextFile } from './text-file.js'
export { typedPath } from './typed-path.js'
