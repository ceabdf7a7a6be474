// The code of every package. Entry points follow from its `exports` and `buildEntries`.
import { readFileSync } from 'node:fs'
import { defineConfig } from 'tsup'
import { rawText } from './scripts/raw-text.js'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
const publicEntries: string[] = Object.values<Record<string, string>>(
  manifest.exports ?? {},
).flatMap((conditions) => conditions['@keywick/source'] ?? [])

const byOutputName = (files: string[]) =>
  Object.fromEntries(files.map((file) => [file.replace(/^\.\/src\/|\.ts$/g, ''), file]))

// Dependencies of many small files, which would slow every command, are built in with their licence.
const inlined: string[] = manifest.buildInlines ?? []
const licences = inlined.map(
  (name) => `/*! ${name}\n${readFileSync(`node_modules/${name}/LICENSE`)}*/`,
)

export default defineConfig({
  entry: byOutputName([...publicEntries, ...(manifest.buildEntries ?? [])]),
  format: 'esm',
  target: 'node20',
  tsconfig: '../../tsconfig.json',
  clean: ['!**/*.d.ts'],
  removeNodeProtocol: false,
  // tsup leaves out dependencies and peers by itself, but would inline these.
  external: Object.keys(manifest.optionalDependencies ?? {}),
  noExternal: inlined,
  // Comments and indentation are half of what is built in. Short lines keep a crash readable.
  minifyWhitespace: inlined.length > 0,
  esbuildOptions(options) {
    if (inlined.length > 0) options.lineLimit = 120
  },
  banner: { js: licences.join('\n') },
  esbuildPlugins: [rawText],
})
