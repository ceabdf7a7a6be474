// Writes every package's .d.ts files. One compiler serves them all, and infers only what the exports
// reach; `npm run check` checks the types.
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { rollup } from 'rollup'
import { dts } from 'rollup-plugin-dts'
import ts from 'typescript'
import { publicEntries } from './workspace.js'

const DECLARATION = /\.d\.ts$/
const declarationOf = (source) => resolve(source).replace(/\.ts$/, '.d.ts')
const sourceOf = (declaration) => declaration.replace(DECLARATION, '.ts')

const entries = publicEntries()
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
const options = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, resolve('.')).options,
  declaration: true,
  emitDeclarationOnly: true,
  noEmit: false,
  noCheck: true,
}
const roots = [...entries.map(({ source }) => source), 'types/raw.d.ts']
const program = ts.createProgram(
  roots.map((file) => resolve(file)),
  options,
)

function emit(source) {
  let text
  const { diagnostics } = program.emit(program.getSourceFile(source), (_, written) => {
    text = written
  })
  if (diagnostics.length === 0) return text
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)))
  process.exit(1)
}

/** Gives the bundler each source's declarations. Of other packages, only `support` is built in. */
const fromCompiler = {
  name: 'from-compiler',
  resolveId(specifier, importer) {
    if (!importer) return specifier
    if (!/^(\.|@keywick\/support(\/|$))/.test(specifier)) return false
    const { resolvedModule } = ts.resolveModuleName(specifier, sourceOf(importer), options, ts.sys)
    return declarationOf(resolvedModule.resolvedFileName)
  },
  load: (id) => emit(sourceOf(id)),
}

for (const dir of new Set(entries.map((entry) => entry.dir))) {
  const dist = `${dir}/dist`
  const input = entries
    .filter((entry) => entry.dir === dir)
    .map(({ source, types }) => [types.slice(dist.length + 1, -5), declarationOf(source)])
  const bundle = await rollup({
    input: Object.fromEntries(input),
    plugins: [fromCompiler, dts()],
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(`${dir}: ${warning.message}`)
    },
  })
  for (const name of existsSync(dist) ? readdirSync(dist) : [])
    if (DECLARATION.test(name)) rmSync(`${dist}/${name}`)
  await bundle.write({
    dir: dist,
    entryFileNames: '[name].d.ts',
    chunkFileNames: '[name]-[hash].d.ts',
  })
}
