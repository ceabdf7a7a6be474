import { userInfo } from 'node:os'
import { ConsoleStore } from '@keywick/console/store'
import type { Database } from '@keywick/db'
import { loadEnvFile } from '../env-file.js'
import { type Environment, readEnvironment } from '../environment.js'
import { describeAdmins, ensureFirstAdmins } from '../first-admin.js'
import type { Env, SettledOptions } from '../options.js'
import { Services } from '../services.js'
import { notice } from './output.js'

/** How long closing may take. A silent database would hold each step up for its own time limit. */
const CLOSE_MS = 8000

/** Who a command's entries in Activity are by. */
function commandActor(): string {
  try {
    return `command line (${userInfo().username})`
  } catch {
    // A container's user may have no name.
    return 'command line'
  }
}

/** What a command may open. Nothing is opened until it asks, and everything is closed after it. */
export class CommandContext {
  readonly options: SettledOptions
  readonly env: Env
  exitCode = 0
  /** Set by `--unlock`. `terminal` when stdin carries a protocol, and so cannot hold passphrases. */
  unlockFrom: 'terminal' | 'terminal or stdin' | undefined
  #services: Services | undefined

  constructor(options: SettledOptions) {
    this.options = options
    this.env = options.env ?? process.env
  }

  async environment(): Promise<Environment> {
    if (!this.options.env) await loadEnvFile(this.env)
    return readEnvironment(this.options.name, this.env)
  }

  /** For commands that make the first admin themselves. */
  async bareServices(): Promise<Services> {
    if (this.#services) return this.#services
    this.#services = await Services.open(this.options, await this.environment())
    const { configs } = this.#services
    if (this.unlockFrom && configs.locked) {
      const { Keyholders } = await import('../sealing/keyholders.js')
      const holders = new Keyholders(this.env, { needsTerminal: this.unlockFrom === 'terminal' })
      await holders.unlock(configs).finally(() => holders.close())
    }
    return this.#services
  }

  /** With the admins of `APP_ADMIN_EMAILS` in place, so that a script can prepare a new install. */
  async services(): Promise<Services> {
    const services = await this.bareServices()
    if (services.environment.adminEmails.length > 0) {
      const admins = await ensureFirstAdmins(services)
      process.stderr.write(describeAdmins(admins.filter(({ password }) => password)))
    }
    return services
  }

  /** Adds a sentence to Activity. It names settings, never their values. `db` spares starting the services. */
  async record(action: string, db?: Database): Promise<void> {
    const { adminLog } = new ConsoleStore(db ?? (await this.bareServices()).db)
    await adminLog.record({ actor: commandActor(), ip: '', action })
  }

  /** Tells the person of a change, and adds it to Activity. */
  async changed(message: string): Promise<void> {
    notice(message)
    await this.record(message)
  }

  async close(): Promise<void> {
    const giveUp = () => {
      notice(`error: The app has not closed within ${CLOSE_MS / 1000} s, and ends without that.`)
      process.exit(1)
    }
    const timer = setTimeout(giveUp, CLOSE_MS)
    try {
      await this.#services?.close()
    } finally {
      clearTimeout(timer)
    }
    // A job that ignores its signal would keep the process alive for ever.
    if (this.#services?.jobs.hasAbandonedRuns) setTimeout(() => process.exit(), 500).unref()
  }
}
