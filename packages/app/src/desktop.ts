import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BuildInfo } from '@keywick/desktop/stamp'
import type { DesktopApp } from '@keywick/desktop/tray'
import type { Logger } from '@keywick/processctl'
import type { Environment } from './environment.js'
import { describeAdmins } from './first-admin.js'
import type { SettledOptions } from './options.js'
import { configureServer } from './serve.js'
import { Services } from './services.js'
import { containingStrayErrors } from './stray-errors.js'

async function openApp(
  options: SettledOptions,
  environment: Environment,
  log: (name: string) => Logger,
  onOpen: (services: Services) => void,
): Promise<DesktopApp> {
  const { logger = log('server') } = options
  const services = await Services.open({ ...options, logger }, environment)
  onOpen(services)
  const { processes, accounts } = services
  processes.configure({
    managed: true,
    workerLogger: options.logger ?? log('worker'),
    mcpLogger: log('mcp'),
  })

  // A tray has no terminal to show the first password on. It waits in a file until it is changed.
  const passwordFile = join(environment.userConfig.dir, 'first-password.txt')
  const dropUsedPassword = () => {
    const pending = accounts.users
      .list()
      .some((user) => user.role === 'admin' && user.mustChangePassword)
    if (!pending) rmSync(passwordFile, { force: true })
  }
  await services.seal.serve()
  configureServer(services, (admins) => {
    const generated = admins.flatMap(({ email, password }) =>
      password ? `${email}\n${password}\n` : [],
    )
    if (generated.length > 0) writeFileSync(passwordFile, generated.join('\n'), { mode: 0o600 })
    process.stderr.write(
      describeAdmins(admins).replaceAll('shown only now', `also in ${passwordFile}`),
    )
  })
  let announced = false
  processes.subscribe(({ server }) => {
    if (server.phase === 'running' && !announced) {
      process.stderr.write(`${services.configs.app.appName} is running at ${services.url()}\n`)
    }
    announced = server.phase === 'running'
  })
  return {
    control: processes.control,
    components: ['server', 'worker'],
    url: () => services.url(),
    link() {
      if (existsSync(passwordFile)) dropUsedPassword()
      return existsSync(passwordFile)
        ? { label: 'Show the first password', target: passwordFile }
        : undefined
    },
    async close() {
      dropUsedPassword()
      await services.close()
    },
  }
}

/** Runs a desktop build in the tray. */
export async function runInTray(
  options: SettledOptions,
  environment: Environment,
  build: BuildInfo,
): Promise<void> {
  const { runDesktop } = await import('@keywick/desktop/tray')
  const { userConfig } = environment
  let services: Services | undefined
  const onOpen = (opened: Services) => {
    services = opened
  }
  await containingStrayErrors(
    () =>
      runDesktop({ build, userConfig, open: (log) => openApp(options, environment, log, onOpen) }),
    () => services,
  )
}
