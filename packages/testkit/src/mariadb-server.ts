import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir, userInfo } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { findProgram, missing } from './needs.js'
import { freePort } from './ports.js'

/** For `describe.skipIf(missingMariaDb())`. */
export const missingMariaDb = (): boolean =>
  ['mariadbd', 'mariadb-install-db'].some((program) => missing(program, 'mariadb-server'))

/** Starts a throwaway MariaDB on loopback, whose `root` has no password. */
export async function startMariaDb(): Promise<{ url: string; remove(): Promise<void> }> {
  const dir = mkdtempSync(join(tmpdir(), 'keywick-mariadb-'))
  const common = [
    '--no-defaults',
    `--datadir=${join(dir, 'data')}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=4M',
    '--innodb-flush-log-at-trx-commit=0',
  ]
  const install = [...common, '--auth-root-authentication-method=normal', '--skip-test-db']
  await promisify(execFile)(findProgram('mariadb-install-db') ?? 'mariadb-install-db', install)
  const port = await freePort()
  const listen = [`--port=${port}`, '--bind-address=127.0.0.1', `--socket=${join(dir, 'socket')}`]
  const server = spawn(findProgram('mariadbd') ?? 'mariadbd', [...common, ...listen])
  const exited = once(server, 'exit')
  let log = ''
  await new Promise((resolve, reject) => {
    server.stderr.on('data', (chunk) => {
      log += chunk
      if (log.includes('ready for connections')) resolve(undefined)
    })
    void exited.then(() => reject(new Error(`MariaDB ended: ${log}`)))
  })
  return {
    url: `mysql://root@127.0.0.1:${port}`,
    async remove() {
      server.kill('SIGKILL')
      await exited
      rmSync(dir, { recursive: true, force: true })
    },
  }
}
