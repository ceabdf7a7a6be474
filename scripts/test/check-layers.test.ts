import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { repoPath } from '../../packages/testkit/src/needs.js'
import { tempDir } from '../../packages/testkit/src/temp.js'

test.each([
  ['@keywick/db', ''],
  ['@keywick/tags', 'is not in a layer above'],
  ['@keywick/app', 'is not in a layer above'],
  ['@keywick/db/src/open.js', 'is not a public export'],
  ['../../db/src/open.js', 'reaches outside its package'],
  ['zod', 'is not a declared dependency'],
])('configs importing %s', (specifier, problem) => {
  const root = tempDir()
  const names = ['db', 'tags', 'app', 'configs']
  const dependencies = Object.fromEntries(names.map((name) => [`@keywick/${name}`, '*']))
  for (const name of names) {
    mkdirSync(join(root, 'packages', name, 'src'), { recursive: true })
    const manifest = { name: `@keywick/${name}`, exports: { '.': {} }, dependencies }
    writeFileSync(join(root, 'packages', name, 'package.json'), JSON.stringify(manifest))
  }
  writeFileSync(join(root, 'packages/configs/src/index.ts'), `await import('${specifier}')`)
  const { status, stderr } = spawnSync(process.execPath, [
    repoPath('scripts/check-layers.js'),
    root,
  ])
  expect(String(stderr)).toContain(problem)
  expect(status).toBe(problem ? 1 : 0)
})

test.each([
  ['configs', { 'a.ts': './b.js', 'b.ts': './a.js' }, 'a.ts -> b.ts -> a.ts'],
  ['connectors', { 'x/a.ts': '../y/a.js', 'y/b.ts': '../x/b.js' }, 'x/ -> y/ -> x/'],
  ['connectors', { 'x/a.ts': '../y/a.js', 'y/a.ts': './b.js' }, undefined],
])('%s with the imports %j', (name, imports, circle) => {
  const root = tempDir()
  for (const [file, specifier] of Object.entries(imports)) {
    const path = join(root, 'packages', name, 'src', file)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, `import type { Thing } from '${specifier}'`)
  }
  writeFileSync(join(root, 'packages', name, 'package.json'), `{"name":"@keywick/${name}"}`)
  const script = repoPath('scripts/check-layers.js')
  const { status, stderr } = spawnSync(process.execPath, [script, root])
  expect(/circle: (.*)/.exec(stderr)?.[1]).toBe(circle)
  expect(status).toBe(circle ? 1 : 0)
})
