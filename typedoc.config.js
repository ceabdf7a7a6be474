import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { Converter } from 'typedoc'
import { markdownFiles, publicEntries } from './scripts/workspace.js'

const entries = publicEntries()
const documents = markdownFiles().filter(
  (file) => file !== 'README.md' && !/support|testkit/.test(file),
)
const titleOf = (file) => /^# (.*)/.exec(readFileSync(file, 'utf8'))[1]

/** Names modules by what users import, and pages by their headings, instead of by their paths. */
function nameThings(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) {
      const file = resolve(project.getSymbolIdFromReflection(module).fileName)
      module.name = entries.find(({ source }) => resolve(source) === file).specifier
    }
    for (const [index, document] of project.documents.entries()) {
      const file = documents[index]
      document.name = file.startsWith('docs/') ? titleOf(file) : `Package ${file.split('/')[1]}`
    }
  })
}

export default {
  name: 'Keywick',
  out: 'site',
  entryPoints: entries.map(({ source }) => source),
  projectDocuments: documents,
  plugin: [nameThings],
  searchInDocuments: true,
  searchInComments: true,
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  highlightLanguages: [
    'typescript',
    'javascript',
    'json',
    'shellscript',
    'toml',
    'yaml',
    'ini',
    'nginx',
    'python',
    'sql',
  ],
  // Helper types appear in signatures without being exported: what is exported is supported for good.
  validation: { notExported: false },
  treatWarningsAsErrors: true,
}
