// `npm test [-- PATH...]`: builds only what the chosen tests need, and runs them.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'

/** Tests import sources. Only a program that they start, or a file that they read, comes from dist/. */
const USES_BUILD = /\bdist\b|\bbin\/|app-process|examples\//
/** Its tests compile a new project against the packages' declarations. */
const USES_DECLARATIONS = 'packages/build'

function usesBuild(dir) {
  return readdirSync(join(dir, 'test'), { recursive: true })
    .filter((name) => /\.[jt]s$/.test(name))
    .some((name) => USES_BUILD.test(readFileSync(join(dir, 'test', name), 'utf8')))
}

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

const args = process.argv.slice(2)
const chosen = args
  .map((argument) => relative('.', argument).split(/[\\/]/).slice(0, 2).join('/'))
  .filter((dir) => dir.includes('/') && existsSync(join(dir, 'test')))
const needsAll = chosen.length === 0 || chosen.includes(USES_DECLARATIONS)
const tasks = needsAll ? ['build', 'types'] : chosen.some(usesBuild) ? ['build'] : []

node('scripts/setup.js', ...tasks)
node('node_modules/vitest/vitest.mjs', 'run', ...args)
