// Type-checks every ```ts block of the documentation against the built packages, and follows its links.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import ts from 'typescript'
import { guidePath, markdownFiles, publicEntries } from './workspace.js'

const FENCE = /^```(\w*)\n([\s\S]*?)^```$/gm
const prose = (file) => readFileSync(file, 'utf8').replace(FENCE, '')

function anchorsOf(file) {
  const headings = prose(file).match(/(?<=^#+ ).*/gm) ?? []
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  )
}

function brokenLinks(file) {
  return [...prose(file).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
    .filter(([, path, anchor]) => {
      const target = path ? join(dirname(file), path) : file
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
    })
    .map(([link]) => `${file}: the link ${link.slice(1)} leads nowhere`)
}

function exampleProblems(files) {
  // Inside the repository, so that third-party imports resolve.
  const dir = resolve('.doc-examples')
  mkdirSync(dir, { recursive: true })
  const origins = new Map()
  for (const file of files) {
    const text = readFileSync(file, 'utf8')
    for (const { 1: language, 2: code, index } of text.matchAll(FENCE)) {
      if (language !== 'ts') continue
      const path = `${dir}/${origins.size}.ts`.replaceAll('\\', '/')
      writeFileSync(path, `${code}\nexport {}\n`)
      origins.set(path, { file, line: text.slice(0, index).split('\n').length + 1 })
    }
  }
  const paths = Object.fromEntries(
    publicEntries().map(({ specifier, types }) => [specifier, [resolve(types)]]),
  )
  for (const name of ['support', 'testkit/*']) {
    paths[`@keywick/${name}`] = [
      resolve(`packages/${name === 'support' ? 'support/src/index' : 'testkit/src/*'}.ts`),
    ]
  }
  const options = {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    target: 'es2023',
    lib: ['es2023'],
    module: 'nodenext',
    types: ['node'],
    paths,
  }
  const program = ts.createProgram(
    [...origins.keys()],
    ts.convertCompilerOptionsFromJson(options, '.').options,
  )
  const problems = [...origins].flatMap(([path, { file, line }]) => {
    const source = program.getSourceFile(path)
    return ts.getPreEmitDiagnostics(program, source).map(({ start = 0, messageText }) => {
      const at = line + source.getLineAndCharacterOfPosition(start).line
      return `${file}:${at}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`
    })
  })
  rmSync(dir, { recursive: true })
  return { problems, count: origins.size }
}

const files = markdownFiles()
const examples = exampleProblems(files)
const listed = guidePath().map(({ file }) => file)
const unlisted = files
  .filter((file) => file.startsWith('docs/') && !listed.includes(file))
  .map((file) => `${file}: add it to the README's table of guides, which the site follows`)
const problems = [...files.flatMap(brokenLinks), ...unlisted, ...examples.problems]
for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exit(1)
console.log(`${examples.count} examples compile, and the links of ${files.length} pages hold.`)
