import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempDir } from '@keywick/testkit/temp'
import { onTestFinished, vi } from 'vitest'
import { runCommandLine } from '../src/cli/run.js'
import { readEnvironment } from '../src/environment.js'
import { Services } from '../src/services.js'

/** An app whose commands run in this process, which is far quicker than a program for each. */
export function inProcess(modules = {}, variables = {}) {
  const home = tempDir()
  const env = { HOME: home, PORT: '0', LOG_LEVEL: 'silent', ...variables }
  const options = { name: 'acme', version: '1', env, ...modules }

  async function attempt(args: string[], more = {}) {
    const written = { stdout: '', stderr: '' }
    const spies = (['stdout', 'stderr'] as const).flatMap((name) => [
      vi.spyOn(process[name], 'on').mockReturnThis(),
      vi.spyOn(process[name], 'write').mockImplementation((text) => {
        written[name] += text
        return true
      }),
    ])
    try {
      const code = await runCommandLine({ ...options, env: { ...env, ...more } }, args)
      return { code, ...written }
    } finally {
      for (const spy of spies) spy.mockRestore()
    }
  }

  async function run(...args: string[]) {
    const { code, stdout, stderr } = await attempt(args)
    if (code !== 0) throw new Error(`"${args.join(' ')}" failed: ${stderr}`)
    return stdout
  }

  async function open() {
    const services = await Services.open(options, await readEnvironment('acme', env))
    onTestFinished(() => services.close())
    return services
  }

  function file(name: string, content: string | Buffer) {
    writeFileSync(join(home, name), content)
    return join(home, name)
  }
  return { home, env, options, attempt, run, open, file }
}
