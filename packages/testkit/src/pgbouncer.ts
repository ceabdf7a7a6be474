import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { findProgram, missing } from './needs.js'
import { freePort } from './ports.js'

export const missingPgBouncer = (): boolean => missing('pgbouncer')

/** PgBouncer in front of one database until the running test ends. Returns the URL through it. */
export async function startPgBouncer(
  databaseUrl: string,
  { mode, size }: { mode: 'session' | 'transaction'; size: number },
): Promise<string> {
  const url = new URL(databaseUrl)
  const dir = mkdtempSync(join(tmpdir(), 'keywick-pgbouncer-'))
  chmodSync(dir, 0o755)
  const [name, port, file] = [url.pathname.slice(1), await freePort(), join(dir, 'pgbouncer.ini')]
  const lines = [
    '[databases]',
    `${name} = host=127.0.0.1 port=${url.port} user=${url.username}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    `pool_mode = ${mode}`,
    `default_pool_size = ${size}`,
  ]
  writeFileSync(file, `${lines.join('\n')}\n`, { mode: 0o644 })
  const asUser = process.getuid?.() === 0 ? ['-u', 'postgres'] : []
  const child = spawn(findProgram('pgbouncer') ?? 'pgbouncer', [...asUser, file])
  const closed = once(child, 'close')
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await closed
    rmSync(dir, { recursive: true, force: true })
  })
  await new Promise<void>((resolve, reject) => {
    let log = ''
    child.stderr.on('data', (chunk) => {
      log += chunk
      if (log.includes('process up')) resolve()
    })
    void closed.then(() => reject(new Error(`PgBouncer ended: ${log}`)))
  })
  url.port = String(port)
  return url.href
}
