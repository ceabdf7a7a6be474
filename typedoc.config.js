import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { Converter, JSX } from 'typedoc'
import { guidePath, markdownFiles, publicEntries } from './scripts/workspace.js'

const entries = publicEntries()
const titleOf = (file) => /^# (.*)/.exec(readFileSync(file, 'utf8'))[1]
const pages = [
  ...guidePath().map((page) => ({ ...page, name: titleOf(page.file) })),
  ...markdownFiles()
    .filter((file) => /^(packages|examples)\//.test(file) && !/support|testkit/.test(file))
    .map((file) => ({
      file,
      step: 'Packages',
      name: `${file.startsWith('packages/') ? 'Package' : 'Example'} ${file.split('/')[1]}`,
    })),
]

/** Names modules by what users import, and puts each page under its step of the README's path. */
function arrange(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) {
      const file = resolve(project.getSymbolIdFromReflection(module).fileName)
      module.name = entries.find(({ source }) => resolve(source) === file).specifier
    }
    for (const [index, document] of project.documents.entries()) {
      document.name = pages[index].name
      document.frontmatter.group = pages[index].step
    }
  })
  app.converter.on(Converter.EVENT_END, ({ project }) => {
    // Back from the alphabet's order to the one in which they were given.
    for (const { children } of project.groups)
      if (children[0].isDocument()) children.sort((a, b) => a.id - b.id)
  })
  // A lone breadcrumb only repeats the title.
  app.renderer.hooks.on('head.end', () =>
    JSX.createElement('style', null, '.tsd-breadcrumb li:only-child { display: none }'),
  )
}

export default {
  name: 'Keywick',
  out: 'site',
  entryPoints: entries.map(({ source }) => source),
  projectDocuments: pages.map(({ file }) => file),
  plugin: [arrange],
  groupOrder: [...new Set(pages.map(({ step }) => step)), '*'],
  navigation: { includeGroups: true },
  // Each page has its own title.
  headings: { readme: false, document: false },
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
