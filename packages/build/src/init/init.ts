import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { errorCode } from '@keywick/support'
import { BuildError } from '../errors.js'
import { isBundled, ownDir, packageDir } from '../packages.js'

async function manifestOf(name: string, project: string): Promise<string> {
  const { npmRange, vendorKeywick } = await import('./vendor.js')
  const { '@keywick/build': wick, ...keywick } = await vendorKeywick(project)
  const appDir = isBundled() ? ownDir() : packageDir('@keywick/app', ownDir())
  const manifest = {
    name: name.toLowerCase(),
    private: true,
    type: 'module',
    engines: { node: '>=20.19' },
    scripts: {
      compile: 'wick compile',
      dev: 'wick dev',
      prestart: 'npm run --silent compile',
      start: 'node --enable-source-maps dist/main.js',
      pretest: 'npm run --silent compile',
      test: 'cd dist && node --enable-source-maps --test',
      check: 'tsc',
      build: 'wick build',
    },
    dependencies: { ...keywick, zod: npmRange(appDir, 'zod') },
    devDependencies: {
      '@keywick/build': wick,
      '@types/node': '^20.19.0',
      typescript: '~5.9.3',
    },
    allowScripts: { 'better-sqlite3': true, esbuild: true, smartcard: true },
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}

/**
 * Makes a new app in `path`, named after that folder, and returns the absolute path. The folder
 * must be new, or empty but for `.git`. The app carries Keywick's packages in `vendor/`.
 */
export async function initProject(path: string): Promise<string> {
  const [{ checkName }, { TEMPLATE }] = await Promise.all([
    import('../project.js'),
    import('./template.js'),
  ])
  const dir = resolve(path.trim())
  const name = checkName(path.trim() && basename(dir))
  const present = await readdir(dir).catch((error) => (errorCode(error) === 'ENOENT' ? [] : [dir]))
  if (present.some((entry) => entry !== '.git')) {
    throw new BuildError(
      'invalid_option',
      `${dir} exists and is not an empty folder. Choose another name.`,
    )
  }
  await mkdir(dirname(dir), { recursive: true })
  const draft = await mkdtemp(join(dirname(dir), `.${name}-`))
  try {
    const files = { ...TEMPLATE, 'package.json': await manifestOf(name, draft) }
    const app = isBundled() ? 'keywick/app' : '@keywick/app'
    for (const [file, text] of Object.entries(files)) {
      await mkdir(dirname(join(draft, file)), { recursive: true })
      await writeFile(
        join(draft, file),
        text.replaceAll('__NAME__', name).replaceAll('@keywick/app', app),
      )
    }
    // The folder itself stays, because a shell may be standing in it.
    await mkdir(dir, { recursive: true })
    for (const entry of await readdir(draft)) await rename(join(draft, entry), join(dir, entry))
  } finally {
    await rm(draft, { recursive: true, force: true })
  }
  return dir
}
