import { isBuiltin } from 'node:module'
import type { BuildInfo } from '@keywick/desktop/stamp'
import { build, type Message, type Plugin } from 'esbuild'
import { BuildError } from '../errors.js'
import { rawText } from '../raw-text.js'
import type { Settings } from '../settings.js'

/** Add-ons are built for one machine. The first two have stand-ins: `node:sqlite` and WebAssembly. */
const ADD_ONS = /^(?:better-sqlite3|@node-rs\/argon2|node-hid|smartcard|pg-native)$|\.node$/
/** By its package's name, or by its file in the one package `keywick`. */
const TRAY = /^@keywick\/desktop\/tray$|\/desktop\/tray\.js$/

/**
 * A single executable runs one CommonJS script, but apps use top-level `await`. So the bundle is a
 * module without a single import, which can be wrapped in an async function.
 */
function selfContained(headless: boolean): Plugin {
  const generated = (path: string, contents: string) => ({
    path,
    namespace: 'generated',
    pluginData: contents,
  })
  return {
    name: 'self-contained',
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, ({ path, importer }) => {
        // Also in a project that declares itself free of side effects.
        if (importer === '<stdin>') return { path, sideEffects: true }
        if (isBuiltin(path)) {
          const id = JSON.stringify(`node:${path.replace(/^node:/, '')}`)
          return generated(id, `module.exports = process.getBuiltinModule(${id})`)
        }
        if (ADD_ONS.test(path) || (headless && TRAY.test(path))) {
          return generated(
            path,
            `throw new Error(${JSON.stringify(`${path} is not part of this executable.`)})`,
          )
        }
        return undefined
      })
      plugin.onLoad({ filter: /./, namespace: 'generated' }, ({ pluginData }) => ({
        contents: pluginData,
      }))
    },
  }
}

function describe({ text, location }: Message): string {
  return location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text
}

/** A program and all that it imports, as the body of an async function. */
export async function bundle(settings: Settings, entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `import ${JSON.stringify(entry)}`, resolveDir: settings.dir },
    absWorkingDir: settings.dir,
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    format: 'esm',
    target: 'node22',
    minifyWhitespace: true,
    legalComments: 'eof',
    define: {
      'import.meta': '__keywickMeta',
    },
    plugins: [rawText, selfContained(settings.headless)],
    logLevel: 'silent',
  }).catch((error: Error & { errors?: Message[] }) => {
    const problems = error.errors?.slice(0, 5).map(describe) ?? [error.message]
    const fix = problems.some((text) => text.includes('Could not resolve'))
      ? '\nHave you run "npm install"?'
      : ''
    throw new BuildError('bundle_failed', `${problems.join('\n')}${fix}`)
  })
  for (const input of Object.keys(metafile.inputs)) {
    const addOn = /^generated:(.*\.node)$/.exec(input)?.[1]
    if (addOn)
      settings.reporter.warn(`The add-on ${addOn} is left out. Code that loads it will fail.`)
  }
  return outputFiles.map(({ text }) => text).join('')
}

/** An update copies itself over an installed gate, also when the project has dropped its gate. */
const NO_GATE = `console.error('This version has no gate.'); process.exitCode = 2`

/** The script inside an executable. It is the gate when it carries one and has the gate's name. */
export function mainScript(info: BuildInfo, program: string, gate?: string): string {
  const gateName = JSON.stringify(`${info.name}-gate`.toLowerCase())
  return `'use strict';
globalThis[Symbol.for('keywick.build')] = Object.freeze(${JSON.stringify(info)});
// Node puts the name as typed here, which is no path when it was found on PATH.
process.argv[1] = process.execPath;
const __keywickMeta = {
  url: require('node:url').pathToFileURL(process.execPath).href,
  filename: process.execPath,
  dirname: require('node:path').dirname(process.execPath),
  main: true,
};
{
  const emit = process.emitWarning;
  process.emitWarning = (warning, ...rest) =>
    /^SQLite is an experimental/.test(warning) || emit.call(process, warning, ...rest);
}
const __keywickIsGate = ${gate !== undefined || !info.gate} &&
  require('node:path').basename(process.execPath).toLowerCase().replace(/\\.exe$/, '') === ${gateName};
if (__keywickIsGate) (async () => {
${gate ?? NO_GATE}
})();
else (async () => {
${program}
})();
`
}
