import { spawn } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { freePort } from './ports.js'
import { tempDir } from './temp.js'

/** A real forward proxy on loopback, with a password, until the running test ends. */
export async function startProxy(): Promise<{ url: string; requests(): string[] }> {
  const port = await freePort()
  const file = join(tempDir(), 'tinyproxy.conf')
  writeFileSync(
    file,
    `Port ${port}\nListen 127.0.0.1\nLogLevel Info\nBasicAuth robot open-sesame\n`,
  )
  const child = spawn('tinyproxy', ['-d', '-c', file], { stdio: ['ignore', 'pipe', 'ignore'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  let log = ''
  child.stdout.on('data', (chunk) => {
    log += chunk
  })
  await expect.poll(() => log).toContain('Accepting connections')
  return {
    url: `http://robot:open-sesame@127.0.0.1:${port}`,
    requests: () => [...log.matchAll(/Request \(.*\): (\S+ \S+)/g)].map(([, line = '']) => line),
  }
}
