import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { type BuildOptions, build, context } from 'esbuild'
import { BuildError } from './errors.js'
import { rawText } from './raw-text.js'

const MAIN = 'src/main.ts'
/** A restart does not wait for calls and runs to drain. */
const STOP_MS = 3000

const say = (line: string) => void process.stderr.write(`${line}\n`)

function optionsFor(dir: string, tests: readonly string[] = []): BuildOptions {
  if (!existsSync(join(dir, MAIN)))
    throw new BuildError(
      'invalid_project',
      `There is no ${MAIN}. Run this in the project's folder.`,
    )
  return {
    absWorkingDir: dir,
    entryPoints: [MAIN, ...tests],
    outbase: 'src',
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: true,
    logLevel: 'warning',
    plugins: [rawText],
  }
}

async function filesLike(pattern: RegExp, dir: string): Promise<string[]> {
  const names = existsSync(dir) ? await readdir(dir, { recursive: true }) : []
  return names.filter((name) => pattern.test(name)).map((name) => join(dir, name))
}

/** Compiles the program and its tests into `dist/`, with source maps. */
export async function compile(dir: string): Promise<void> {
  const options = optionsFor(dir, await filesLike(/\.test\.ts$/, join(dir, 'src')))
  // A test whose source is gone would go on running.
  for (const file of await filesLike(/\.test\.js(\.map)?$/, join(dir, 'dist')))
    await rm(file, { force: true })
  await build(options).catch(() => {
    throw new BuildError('bundle_failed', 'The project does not compile; the cause is above.')
  })
}

async function stop(child: ChildProcess | undefined): Promise<void> {
  if (!child || child.exitCode !== null || child.signalCode !== null) return
  const timer = setTimeout(() => child.kill('SIGKILL'), STOP_MS)
  child.kill()
  await once(child, 'exit')
  clearTimeout(timer)
}

/** Runs the program, and again after each change that compiles, until `signal` aborts. */
export async function develop(dir: string, args: readonly string[], signal: AbortSignal) {
  let child: ChildProcess | undefined
  async function restart(): Promise<void> {
    if (child) say('Restarting after a change.')
    await stop(child)
    if (signal.aborted) return
    const command = ['--enable-source-maps', 'dist/main.js', ...args]
    const started = spawn(process.execPath, command, { cwd: dir, stdio: 'inherit' })
    started.once('exit', (code) => {
      if (!started.killed && !signal.aborted)
        say(`It has ended with ${code}. Waiting for a change.`)
    })
    child = started
  }
  const options = optionsFor(dir)
  options.plugins?.push({
    name: 'restart',
    setup: (plugin) =>
      plugin.onEnd(({ errors }) =>
        errors.length > 0 ? say('That does not compile. Waiting for a change.') : restart(),
      ),
  })
  const builder = await context(options)
  await builder.watch()
  if (!signal.aborted) await once(signal, 'abort')
  // Ctrl-C has reached esbuild's own process too, which then never answers.
  void builder.dispose().catch(() => {})
  await stop(child)
}
