// Checks that each package imports only from the layers above its own, only through public
// exports, only what its package.json declares, and in no circle. Usage: check-layers.js [root]
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { betweenFolders, findCircle } from './import-circles.js'
import { LAYERS } from './layers.js'
import { workspacePackages } from './workspace.js'

/** Private, and compiled into each package that uses it. */
const INLINED = '@keywick/support'
const UNLAYERED = [INLINED, '@keywick/testkit']

/** Here the folders, too, must not import each other in a circle. */
const ORDERED_FOLDERS = ['@keywick/connectors']

const root = process.argv[2] ?? '.'
const packages = workspacePackages(root)
const manifests = new Map(packages.map(({ manifest }) => [manifest.name, manifest]))
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name.slice(9)))

function importProblem({ dir, manifest }, file, specifier) {
  if (isBuiltin(specifier)) return undefined
  if (specifier.startsWith('.')) {
    const target = relative(resolve(root, dir), resolve(dirname(file), specifier))
    return target.startsWith('..') ? 'reaches outside its package' : undefined
  }
  const [, name, subpath] = specifier.match(/^((?:@[^/]+\/)?[^/]+)(.*)$/)
  const declared =
    name === INLINED || manifest.private
      ? { ...manifest.devDependencies, ...manifest.dependencies }
      : { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies }
  if (!(name in declared)) return 'is not a declared dependency'
  if (!manifests.has(name) || name === INLINED) return undefined
  if (!manifests.get(name).exports?.[`.${subpath}`]) return 'is not a public export'
  if (dir.startsWith('examples/')) return undefined
  const isAbove = layerOf(name) >= 0 && layerOf(name) < layerOf(manifest.name)
  return isAbove ? undefined : 'is not in a layer above'
}

function* problemsOf(pkg) {
  const { dir, manifest } = pkg
  const needsLayer = dir.startsWith('packages/') && !UNLAYERED.includes(manifest.name)
  if (needsLayer && layerOf(manifest.name) < 0) yield `${dir}: belongs to no layer`
  const source = join(root, dir, 'src')
  if (!existsSync(source)) return
  const imports = new Map()
  for (const name of readdirSync(source, { recursive: true })) {
    if (!name.endsWith('.ts')) continue
    const file = join(source, name)
    const text = readFileSync(file, 'utf8')
    if (/^export \* from/m.test(text)) yield `${file}: list exports by name`
    const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName)
    const own = specifiers.filter((specifier) => specifier.startsWith('.'))
    imports.set(
      name,
      own.map((specifier) => join(dirname(name), specifier).replace(/\.js$/, '.ts')),
    )
    for (const fileName of specifiers) {
      const problem = importProblem(pkg, file, fileName)
      if (problem) yield `${file}: "${fileName}" ${problem}`
    }
  }
  const graphs = ORDERED_FOLDERS.includes(manifest.name)
    ? [imports, betweenFolders(imports)]
    : [imports]
  for (const circle of graphs.map(findCircle))
    if (circle) yield `${source}: imports go in a circle: ${circle.join(' -> ')}`
}

const problems = packages.flatMap((pkg) => [...problemsOf(pkg)])
for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exit(1)
console.log(`The layers hold in ${packages.length} packages.`)
