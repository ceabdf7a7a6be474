import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** Every package below `root`, as `{ dir, manifest }`, with `dir` relative to `root`. */
export function workspacePackages(root = '.') {
  return ['packages', 'examples']
    .filter((group) => existsSync(join(root, group)))
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`))
    .filter((dir) => existsSync(join(root, dir, 'package.json')))
    .map((dir) => ({
      dir,
      manifest: JSON.parse(readFileSync(join(root, dir, 'package.json'), 'utf8')),
    }))
}

/** Every public entry point, as `{ dir, specifier, source, types }` with paths from the root. */
export function publicEntries() {
  return workspacePackages()
    .filter(({ manifest }) => !manifest.private)
    .flatMap(({ dir, manifest }) =>
      Object.entries(manifest.exports ?? {}).map(([subpath, files]) => ({
        dir,
        specifier: manifest.name + subpath.slice(1),
        source: dir + files['@keywick/source'].slice(1),
        types: dir + files.types.slice(1),
      })),
    )
}

/** The README, the guides and the packages' READMEs. */
export function markdownFiles() {
  const guides = readdirSync('docs').filter((name) => name.endsWith('.md'))
  const readmes = workspacePackages().map(({ dir }) => `${dir}/README.md`)
  return ['README.md', ...guides.map((name) => `docs/${name}`), ...readmes.filter(existsSync)]
}

/** The guides as `{ file, step }`, in the order of the README's table, which the site follows. */
export function guidePath() {
  const rows = /^\|(?: \*\*(.+?)\*\*)? \| \[.+?\]\((docs\/[\w-]+\.md)\) \|/gm
  let step
  return [...readFileSync('README.md', 'utf8').matchAll(rows)].map(([, name, file]) => {
    step = name ?? step
    return { file, step }
  })
}
