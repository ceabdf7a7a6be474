import { OidcManager, type ProviderType } from '@keywick/oidckit'
import type { ConsoleOptions } from '../options.js'
import { SCHEMAS, type Settings, toConfig } from './settings.js'

export interface Provider {
  key: string
  type: ProviderType
  name: string
  /** Of its settings, in `configs`. */
  owner: string
  settings: Settings
  status: 'ready' | 'needs_setup' | 'disabled'
  redirectUri: string
}

export const ownerOf = (key: string) => `sign-in:${key}`

/** Read at every use, so that an admin's change needs no restart on any node. */
export async function listProviders(app: ConsoleOptions): Promise<Provider[]> {
  const providers: Provider[] = []
  for (const { key, type } of await app.store.signInProviders.list()) {
    const owner = ownerOf(key)
    await app.configs.declare(owner, SCHEMAS[type])
    const settings: Settings = app.configs.read(owner, SCHEMAS[type])
    const isComplete = app.configs.missing(owner).length === 0
    providers.push({
      key,
      type,
      name: settings.name ?? key,
      owner,
      settings,
      status: isComplete ? (settings.enabled ? 'ready' : 'disabled') : 'needs_setup',
      redirectUri: `${app.url()}/auth/sso/${key}/callback`,
    })
  }
  return providers
}

export const readyProviders = async (app: ConsoleOptions) =>
  (await listProviders(app)).filter(({ status }) => status === 'ready')

export function createOidc(app: ConsoleOptions): OidcManager {
  return new OidcManager({
    store: app.signInStore ?? app.accounts.pendingSignIns,
    fetch: app.fetch,
    async providers(name) {
      const provider = (await readyProviders(app)).find(({ key }) => key === name)
      return provider && toConfig(provider.type, provider.settings)
    },
  })
}
