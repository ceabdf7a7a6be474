import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { project, WICK } from './support.js'

const MAIN = `import word from './word.txt?raw'
interface Erased {}
console.error(process.pid, word, process.argv.slice(2).join(), new Error().stack)
setInterval(() => {}, 1000)
`

test('wick dev restarts on a change, outlasts a slip, and leaves nothing running', async () => {
  const cwd = project({
    'package.json': '{"type":"module"}',
    'src/main.ts': MAIN,
    'src/word.txt': 'first',
  })
  const dev = spawn(process.execPath, [WICK, 'dev', 'job', '--here'], { cwd })
  onTestFinished(() => void dev.kill())
  let log = ''
  dev.stderr.on('data', (chunk) => {
    log += chunk
  })
  await expect.poll(() => log).toMatch(/first job,--here Error\n.*src.main\.ts:3/)
  writeFileSync(join(cwd, 'src/word.txt'), 'second')
  await expect.poll(() => log).toContain('second')
  writeFileSync(join(cwd, 'src/main.ts'), 'const = 1')
  await expect.poll(() => log).toContain('does not compile')
  writeFileSync(join(cwd, 'src/main.ts'), MAIN.replace('pid, word', "pid, 'third'"))
  await expect.poll(() => log).toContain('third')

  dev.kill()
  expect(await once(dev, 'close')).toEqual([0, null])
  const pids = log.match(/^\d+(?= [fst])/gm)
  expect(pids).toHaveLength(3)
  for (const pid of pids) expect(() => process.kill(Number(pid), 0)).toThrow('ESRCH')
})
