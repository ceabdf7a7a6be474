import { appendFile } from 'node:fs/promises'
import { relative, resolve } from 'node:path'
import { TerminalWriter } from '@keywick/progress/terminal'
import { errorCode, errorMessage } from '@keywick/support'
import { Command, CommanderError } from 'commander'
import { type BuildResult, build } from './build.js'
import { BuildError } from './errors.js'
import { initProject } from './init/init.js'
import { ownDir, readManifest } from './packages.js'
import type { Reporter } from './reporter.js'
import type { BuildOptions } from './settings.js'

interface Context {
  terminal: TerminalWriter
  reporter: Reporter
  exitCode: number
}

const print = (text: string) => void process.stdout.write(`${text}\n`)
const shown = (path: string) =>
  relative('.', path).startsWith('..') ? path : relative('.', path) || '.'

async function runBuild(
  context: Context,
  flags: BuildOptions & { goos?: string; goarch?: string },
) {
  const { terminal, reporter } = context
  const { goos, goarch, os = goos, arch = goarch } = flags
  if ((goos && goos !== os) || (goarch && goarch !== arch)) {
    throw new BuildError(
      'invalid_option',
      '--goos is --os, and --goarch is --arch. Give each once.',
    )
  }
  const onResult = ({ target, status, files, reason }: BuildResult) => {
    const message = reason ? `${status} (${reason})` : shown(files.at(-1) ?? '')
    terminal.close()
    terminal.emit({ provider: target, status, message })
    for (const file of files) print(shown(file))
  }
  // Caught, so that the build can remove its scratch folder.
  const stop = new AbortController()
  const interrupt = () => stop.abort()
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt)
  const results = await build({ ...flags, os, arch, reporter, onResult, signal: stop.signal })
    .catch((error) => {
      throw stop.signal.aborted ? new Error('The build was interrupted.') : error
    })
    .finally(() => process.off('SIGINT', interrupt).off('SIGTERM', interrupt))
  if (!flags.all) return
  const count = (status: string) => results.filter((result) => result.status === status).length
  const rest = `${count('skipped')} skipped, ${count('failed')} failed`
  terminal.info(`Summary: ${count('succeeded')}/${results.length} succeeded (${rest})`)
  if (count('failed') > 0) context.exitCode = 1
}

function addBuild(program: Command, context: Context): void {
  program
    .command('build')
    .description('make a single executable and its package, in bin/')
    .option('--app-name <name>', 'default: $APP_NAME, name in wick.yml, "app"')
    .option('--app-version <version>', 'default: $APP_VERSION, version in wick.yml, "dev"')
    .option('--release-github-pat <token>', 'for self-update; better given as $RELEASE_GITHUB_PAT')
    .option('--release-github-repo <owner/repo>', 'default: $RELEASE_GITHUB_REPOSITORY')
    .option('--release-github-api <url>', 'for GitHub Enterprise; default: $RELEASE_GITHUB_API_URL')
    .option('--release-public-key <key>', 'demand signed updates; default: $RELEASE_PUBLIC_KEY')
    .option('-o, --output <path>', 'the executable; packages are written beside it')
    .option('-t, --target <os/arch>', 'such as linux/arm64')
    .option('--os <os>', 'linux, windows or darwin; default: $GOOS, this machine')
    .option('--arch <arch>', 'amd64 or arm64; default: $GOARCH, this machine')
    .option('--goos <os>', 'the same as --os')
    .option('--goarch <arch>', 'the same as --arch')
    .option('--all', 'every target that this machine can build')
    .option('--headless', 'leave out the tray')
    .option('--installer', "add the .msi, the .dmg's Applications link, and the gate to packages")
    .action((flags) => runBuild(context, flags))
}

function addDevelopment(program: Command): void {
  program
    .command('compile')
    .description('compile src/main.ts and the tests into dist/, with source maps')
    .action(async () => (await import('./develop.js')).compile(resolve('.')))
  program
    .command('dev [arguments...]')
    .description('run the app with those arguments, and restart it after each change')
    .allowUnknownOption()
    .action(async (args: string[]) => {
      const stop = new AbortController()
      const interrupt = () => stop.abort()
      const { develop } = await import('./develop.js')
      process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
      await develop(resolve('.'), args, stop.signal).finally(() =>
        process.off('SIGINT', interrupt).off('SIGTERM', interrupt),
      )
    })
}

function addRelease(program: Command, { reporter, terminal }: Context): void {
  const release = program.command('release').description('the steps of the release workflow')
  release
    .command('prepare')
    .description('decide the version and targets, for $GITHUB_OUTPUT')
    .action(async () => {
      const { prepareRelease } = await import('./release/prepare.js')
      const outputs = Object.entries(await prepareRelease('.', process.env))
      const text = outputs.map((pair) => pair.join('=')).join('\n')
      if (process.env.GITHUB_OUTPUT) await appendFile(process.env.GITHUB_OUTPUT, `${text}\n`)
      print(text)
    })
  release
    .command('publish [folder]')
    .description('upload the built files (default: bin) as a release, then tag the commit')
    .action(async (assets = 'bin') => {
      const { publishRelease } = await import('./release/publish.js')
      const tag = await publishRelease('.', { assets, env: process.env, reporter })
      terminal.close()
      print(tag)
    })
  program
    .command('keygen [file]')
    .description(
      'write a key for signing releases (default: release-key.pem); print its public key',
    )
    .action(async (file = 'release-key.pem') => {
      const { generateSigningKey } = await import('./signing.js')
      const publicKey = await generateSigningKey(file).catch((error) => {
        const code = errorCode(error)
        throw new BuildError(
          'invalid_option',
          code === 'EEXIST'
            ? `${file} exists, and may hold a key in use. Name another file.`
            : `Cannot write ${file} (${code}). Choose a folder that exists and that you can write to.`,
        )
      })
      print(publicKey)
      terminal.info(`Wrote ${resolve(file)}. Store it as the secret RELEASE_SIGNING_KEY.`)
    })
}

function defineProgram(context: Context): Command {
  const program = new Command('wick')
    .description('Starts, builds and releases Keywick apps.')
    .version(readManifest(ownDir()).version)
    .exitOverride()
  program
    .command('init <name>')
    .description('make a new app in a folder of that name')
    .action(async (name: string) => {
      const dir = shown(await initProject(name))
      const quoted = /^[\w./-]+$/.test(dir) ? dir : `"${dir}"`
      print(
        `Made ${dir}. Next:\n\n  cd ${quoted}\n  npm install   # may compile SQLite: a minute or two\n  npm start`,
      )
    })
  addDevelopment(program)
  addBuild(program, context)
  program
    .command('version')
    .description('print the version in wick.yml')
    .allowExcessArguments(false)
    .action(async () => {
      const [{ versionOf }, { readProjectFile }] = await Promise.all([
        import('./version.js'),
        import('./project.js'),
      ])
      print(versionOf(await readProjectFile(resolve('.'))))
    })
    .command('next')
    .description('raise its last number, and print it')
    .action(async () => print(await (await import('./version.js')).bumpVersion(resolve('.'))))
  addRelease(program, context)
  return program
}

/** Runs the `wick` command line and returns its exit code. */
export async function runCli(argv: readonly string[]): Promise<number> {
  const terminal = new TerminalWriter()
  const reporter: Reporter = {
    step: (provider, message) => terminal.emit({ provider, status: 'waiting', message }),
    warn: (message) => terminal.warn(message),
  }
  const context = { terminal, reporter, exitCode: 0 }
  try {
    await defineProgram(context).parseAsync(argv, { from: 'user' })
    return context.exitCode
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode
    terminal.fatal(errorMessage(error))
    return 1
  } finally {
    terminal.close()
  }
}
