import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { tempDir } from '@keywick/testkit/temp'
import { join as commandLine } from 'shlex'
import { startService } from '../../connectors/test/harness.js'
import { mcpConnector } from '../src/index.js'

export const KEY = 'Zk3-s3cret-0f-the-server'

export const nodeCommand = (file, ...args) =>
  commandLine([process.execPath, fileURLToPath(new URL(file, import.meta.url)), ...args])

export const tool = (name, more = {}) => ({
  name,
  description: `Does ${name}.`,
  inputSchema: { type: 'object' },
  annotations: { readOnlyHint: true },
  ...more,
})

/** An instance with these settings. `value` gives an operation's value, or the outcome of a failure. */
export async function startMcp(settings, others = []) {
  const app = await startService([mcpConnector, ...others])
  await app.service.update('mcp', { settings })
  const value = async (operation, input?, more?) => {
    const outcome = await app.call(operation, input, more)
    return outcome.status === 'success' ? JSON.parse(outcome.output) : outcome
  }
  const states = () =>
    Object.fromEntries(
      app.service.operations('mcp').map(({ operation, state }) => [operation.key, state]),
    )
  return { ...app, value, states }
}

export async function startScripted(script, settings = {}, others = []) {
  const folder = tempDir()
  const write = ({ tools, ...rest }) =>
    writeFileSync(join(folder, 'script.json'), JSON.stringify({ pages: [{ tools }], ...rest }))
  write(script)
  const command = nodeCommand('scripted-server.js', folder)
  const file = join(folder, 'events')
  const events = (key) =>
    (existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : []).flatMap(
      (line) => JSON.parse(line)[key] ?? [],
    )
  const app = await startMcp({ command, env: `API_KEY=${KEY}`, ...settings }, others)
  return { ...app, command, write, events }
}

/** A process that has ended and that nobody has collected counts as gone. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0)
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}
