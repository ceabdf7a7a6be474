import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { errorMessage } from '@keywick/support'
import { DatabaseError } from './errors.js'

/** In SQLite's header: 2 for a file in WAL mode, and 1 for a backup. */
const JOURNAL_MODE_AT = 18

/** By inode. Never closed: that would drop the locks of any handle that this process has on the file. */
const descriptors = new Map<string, number>()

/** SQLite would apply a crashed database's WAL to a backup that was copied over it, and ruin both. */
export function refuseStaleWal(path: string): void {
  const [file, wal] = [path, `${path}-wal`].map((name) => statSync(name, { throwIfNoEntry: false }))
  if (!file?.isFile() || !wal?.size || file.ctimeMs < wal.mtimeMs) return
  const inode = `${file.dev} ${file.ino}`
  const descriptor = descriptors.get(inode) ?? openSync(path, 'r')
  const mode = Buffer.alloc(1)
  readSync(descriptor, mode, 0, 1, JOURNAL_MODE_AT)
  if (process.platform === 'win32') closeSync(descriptor)
  else descriptors.set(inode, descriptor)
  if (mode[0] !== 1) return
  throw new DatabaseError(
    'corrupt',
    `${path} is a backup that was copied over a database whose write-ahead log (WAL), ${path}-wal, is still there and would corrupt it. Nothing was changed. Use the command "restore <backup>", or move the -wal and -shm files away.`,
  )
}

/** Adds the likely cause to SQLite's word for a damaged file. */
export function explainDamage(cause: unknown): unknown {
  if (!/disk image is malformed|malformed database schema/.test(errorMessage(cause))) return cause
  return new DatabaseError(
    'corrupt',
    `The database is damaged (${errorMessage(cause)}). That happens when a backup is copied over it while its old write-ahead log (WAL), the -wal file, is still there. Stop the app, and use the command "restore <backup>".`,
    { cause },
  )
}
