import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { executeOverHttp } from '@keywick/testkit/app-process'
import { mockGitHub } from '@keywick/testkit/github'
import { serveOnLoopback } from '@keywick/testkit/loopback-server'
import { missing, repoPath } from '@keywick/testkit/needs'
import { freePort } from '@keywick/testkit/ports'
import { missingSwtpm } from '@keywick/testkit/swtpm'
import { tempDir } from '@keywick/testkit/temp'
import { missingDbus, startBus, startPanel } from '@keywick/testkit/tray-panel'
import { expect, onTestFinished, test } from 'vitest'
import { checkLazyFeatures } from './lazy-features.js'
import { attempt, BUILD_ENV, git, notLinux, succeed, wick } from './support.js'

const PAT = 'github_pat_mock_0123456789'
const SLOW = { timeout: 120_000, interval: 200 }
const ARCH = process.arch === 'x64' ? 'amd64' : process.arch
const DEB = `acme-linux-${ARCH}.deb`

async function newProject() {
  const root = tempDir()
  const cwd = join(root, 'acme')
  expect(await wick(root, ['init', 'acme'])).toMatchObject({ code: 0 })
  const npm = (...args) => succeed('npm', args, { cwd, env: BUILD_ENV })
  await npm('install', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund')
  // The one install script would compile this add-on again.
  const addOn = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'
  cpSync(repoPath('packages/db', addOn), join(cwd, addOn))
  const app = join(cwd, 'src/app.ts')
  const withOpenApi = readFileSync(app, 'utf8').replace('[tracker]', '[tracker, openapiConnector]')
  writeFileSync(app, `import { openapiConnector } from '@keywick/app'\n${withOpenApi}`)
  git(cwd, 'init')
  git(cwd, 'add', '.')
  git(cwd, 'commit', '-m', 'First')
  const installedWick = (args, env = {}) =>
    succeed('node_modules/.bin/wick', args, { cwd, env: { ...BUILD_ENV, ...env } })
  return { root, cwd, npm, installedWick }
}

const unavailable =
  notLinux() || missing('dpkg-deb', 'dpkg') || missing('git') || missingDbus() || missingSwtpm()

test.skipIf(unavailable)(
  'init, build, install, serve, click and update',
  { timeout: 900_000 },
  async () => {
    const { root, cwd, npm, installedWick } = await newProject()
    const examples = readFileSync(join(cwd, 'AGENTS.md'), 'utf8').matchAll(/```ts\n(.*?)```/gs)
    for (const [index, [, code]] of [...examples].entries())
      writeFileSync(join(cwd, `src/example-${index}.ts`), code)
    expect(readdirSync(join(cwd, 'src'))).toContain('example-2.ts')
    writeFileSync(
      join(cwd, 'src/typed.ts'),
      readFileSync(repoPath('packages/build/test/typed.ts.txt')),
    )
    await Promise.all([npm('run', 'check'), npm('test'), installedWick(['init', '../second'])])
    expect(readdirSync(join(root, 'second/vendor'))).toEqual(readdirSync(join(cwd, 'vendor')))

    // The npm version makes the database.
    const home = tempDir()
    const bare = { HOME: home, PATH: '/nowhere', PORT: String(await freePort()) }
    const url = `http://127.0.0.1:${bare.PORT}`
    const tracker = await serveOnLoopback(({ headers }) =>
      Response.json({ signedIn: headers.get('authorization') === 'Bearer s3cret-key' }),
    )
    onTestFinished(tracker.close)
    const admin = {
      APP_ADMIN_EMAILS: 'admin@example.com',
      APP_ADMIN_PASSWORD: 'correct horse battery',
    }
    const npmStart = (...args) =>
      succeed('npm', ['start', '--silent', '--', ...args], {
        cwd,
        env: { ...BUILD_ENV, ...admin, HOME: home },
      })
    await npmStart(
      'connector',
      'set',
      'tracker',
      `base_url=${tracker.origin}`,
      'api_key=s3cret-key',
    )
    const token = await npmStart('token', 'create', 'admin@example.com')

    const github = await mockGitHub('acme/releases', PAT)
    await installedWick(['keygen'])
    const release = {
      RELEASE_GITHUB_PAT: PAT,
      RELEASE_GITHUB_REPOSITORY: 'acme/releases',
      RELEASE_GITHUB_API_URL: github.apiUrl,
      RELEASE_SIGNING_KEY: readFileSync(join(cwd, 'release-key.pem'), 'utf8'),
    }
    await Promise.all([
      installedWick(['build', '--app-version', '1.0.0'], release),
      installedWick(['build', '--app-version', '1.0.1', '-o', 'next/acme'], release),
    ])
    const inBin = (program, ...args) => succeed(program, args, { cwd: join(cwd, 'bin') })
    await inBin('sha256sum', '--check', `${DEB}.sha256`, `acme-linux-${ARCH}.sha256`)
    expect(await inBin('dpkg-deb', '--field', DEB, 'Package', 'Version', 'Architecture')).toBe(
      `Package: acme\nVersion: 1.0.0\nArchitecture: ${ARCH}`,
    )
    const listing = await inBin('dpkg-deb', '--contents', DEB)
    expect(listing).toMatch(/^-rwxr-xr-x (0\/0|root\/root) .* \.\/usr\/bin\/acme$/m)
    expect(listing).toMatch(/^-rw-r--r-- .* \.\/usr\/share\/applications\/acme\.desktop$/m)
    expect(listing).toContain('./usr/share/icons/hicolor/256x256/apps/acme.png')
    const system = tempDir()
    await inBin('dpkg-deb', '--extract', DEB, system)
    const executable = join(system, 'usr/bin/acme')
    const acme = (...args) => attempt(executable, args, { cwd: home, env: bare })
    expect(readFileSync(executable).includes(PAT)).toBe(false)
    expect(JSON.parse((await acme('about', '--json')).stdout)).toMatchObject({
      name: 'acme',
      version: '1.0.0',
      commit: git(cwd, 'rev-parse', 'HEAD'),
      time: expect.stringMatching(/^20.*Z$/),
      updates: { signed: true },
    })
    expect(await acme('job', 'run', 'digest')).toMatchObject({
      stdout: expect.stringContaining('# Good morning'),
    })
    expect(JSON.parse((await acme('mcp', 'config')).stdout).mcpServers.acme).toMatchObject({
      command: executable,
      args: ['mcp', 'serve'],
    })

    await checkLazyFeatures(executable, join(cwd, 'node_modules/.bin/cryptkey'))

    // A corrupt download changes nothing.
    const files = Object.fromEntries(
      ['', '.sha256', '.sig'].map((end) => [DEB + end, readFileSync(join(cwd, 'next', DEB + end))]),
    )
    github.releases.push({
      tag_name: 'v1.0.1',
      files: { ...files, [DEB]: files[DEB].subarray(0, 1e6) },
    })
    expect(await acme('update')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('its SHA-256 is not the published one'),
    })
    expect(readdirSync(join(system, 'usr/bin'))).toEqual(['acme'])
    const spare = join(tempDir(), 'acme')
    copyFileSync(executable, spare)

    const bus = await startBus()
    const panel = await startPanel(bus)
    const tray = spawn(executable, [], {
      cwd: home,
      env: { ...bare, DBUS_SESSION_BUS_ADDRESS: bus },
      stdio: 'ignore',
    })
    const exited = once(tray, 'exit')
    const logs = join(home, '.acme/logs')
    onTestFinished(() => {
      // The executable that takes over is no child of this process, but it logs its id.
      const text = readdirSync(logs)
        .map((file) => readFileSync(join(logs, file), 'utf8'))
        .join('')
      const pids = [...text.matchAll(/"pid":(\d+)/g)].map(([, pid]) => Number(pid))
      tray.kill('SIGKILL')
      if (existsSync(join(home, '.acme/instance.sock')) && pids.at(-1) !== tray.pid)
        process.kill(pids.at(-1), 'SIGKILL')
    })
    const callTool = () =>
      executeOverHttp(url, token, { tool_id: 'conn:tracker/get_issue', params: { number: 1 } })
    await expect
      .poll(panel.labels, SLOW)
      .toEqual(
        expect.arrayContaining([
          'Stop worker',
          'Update check failed — corrupt download (see logs)',
        ]),
      )
    expect(await callTool()).toEqual({ signedIn: true })
    expect((await acme()).stderr).toContain(`already running as process ${tray.pid}`)
    // The add-on made this hash, and WebAssembly checks it.
    const signIn = (password) =>
      fetch(`${url}/auth/login`, {
        method: 'POST',
        redirect: 'manual',
        body: new URLSearchParams({ email: 'admin@example.com', password }),
      })
    expect((await signIn('wrong horse battery')).status).not.toBe(303)
    expect((await signIn(admin.APP_ADMIN_PASSWORD)).status).toBe(303)
    await panel.click('Stop server')
    await expect.poll(panel.labels).toContain('Start server')
    await expect(callTool()).rejects.toThrow('fetch failed')

    github.releases.push({ tag_name: 'v1.0.1', files })
    await panel.click('Check for updates')
    await panel.click('Restart to apply 1.0.1')
    expect(await exited).toEqual([0, null])
    await expect.poll(panel.labels, SLOW).toContain('acme 1.0.1')
    expect(await callTool()).toEqual({ signedIn: true })
    expect(readdirSync(join(system, 'usr/bin'))).toEqual(['acme'])
    await panel.click('Quit')
    await expect.poll(() => existsSync(join(home, '.acme/instance.sock'))).toBe(false)

    expect(await attempt(spare, ['update'], { env: bare })).toMatchObject({
      code: 0,
      stdout: '1.0.1',
    })
    expect(await succeed(spare, ['--version'], { env: bare })).toBe('1.0.1')

    const firstHome = tempDir()
    const alone = spawn(spare, [], { env: { ...bare, HOME: firstHome } })
    onTestFinished(() => void alone.kill('SIGKILL'))
    let said = ''
    alone.stderr.on('data', (text) => {
      said += text
    })
    await expect.poll(() => said, SLOW).toMatch(/No tray is available.*is running at/s)
    const password = /Password: +(\S+)/.exec(said)[1]
    expect(readFileSync(join(firstHome, '.acme/first-password.txt'), 'utf8')).toContain(password)
    const firstLogs = join(firstHome, '.acme/logs')
    for (const file of readdirSync(firstLogs))
      expect(readFileSync(join(firstLogs, file), 'utf8')).not.toContain(password)
    alone.kill('SIGTERM')
    expect(await once(alone, 'exit')).toEqual([0, null])
    expect(new Set(github.storageSaw)).toEqual(new Set([null]))
    expect(JSON.parse(await npmStart('runs', '--json'))).toHaveLength(2)
  },
)
