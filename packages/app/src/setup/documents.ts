import { resolve } from 'node:path'
import type { FetchedDocument, Instance } from '@keywick/connectors'
import { typedPath } from '@keywick/support'
import { sourceOf } from '../cli/connector-document.js'
import { Services } from '../services.js'
import { type Application, applySettings } from './apply-common.js'
import { isChosen } from './describe.js'
import type { InstanceEntry } from './schema.js'
import { withVariables } from './variables.js'

/** What has been fetched before the transaction. */
export type Fetched = Map<InstanceEntry, FetchedDocument>

const documentOf = ({ document }: InstanceEntry) =>
  typeof document === 'string' ? { from: document } : document

function needsFetch({ connectors }: Services, entry: InstanceEntry, instance?: Instance): boolean {
  const document = documentOf(entry)
  if (document) return !document.compiled
  const reader = connectors.connectors.get(entry.connector.toLowerCase())?.documentReader
  // Switches and rules can name only what the server has listed.
  const namesOperations = entry.operations || entry.read_only || entry.rules
  return Boolean(reader?.discover && !instance?.document && namesOperations)
}

async function fetchFor({ services, folder, env }: Application, id: string, entry: InstanceEntry) {
  const document = documentOf(entry)
  if (!document?.from) return services.connectors.fetchDocument(id)
  const from = withVariables(document.from, env)
  const source = await sourceOf(
    /^https?:\/\//i.test(from) ? from : resolve(folder, typedPath(from)),
  )
  return services.connectors.fetchDocument(id, source, { only: document.only })
}

const openScratch = ({ options, environment }: Services) =>
  Services.open(
    { ...options, logger: undefined },
    { ...environment, database: ':memory:', nextKey: undefined, logLevel: 'silent' },
  )

/**
 * Reads documents and servers' lists before the transaction, which keeps SQLite's calls waiting. They
 * may need the file's settings, so an install in memory gets those and does the asking.
 */
export async function fetchAhead(
  application: Application,
  matches: (Instance | undefined)[],
): Promise<Fetched> {
  const { services, file, prune } = application
  const { configs, connectors } = services
  const fetched: Fetched = new Map()
  let scratch: Services | undefined
  try {
    for (const [index, entry] of (file.setup.connectors ?? []).entries()) {
      const instance = matches[index]
      if (!needsFetch(services, entry, instance)) continue
      if (instance && connectors.credentials.list(instance.id).length > 0) {
        // Its account is only here. A token that is renewed and then rolled back would cost the grant.
        await connectors.check(instance.id)
        continue
      }
      scratch ??= await openScratch(services)
      const trial = { ...application, services: scratch }
      const path = ['connectors', index]
      const settings = Object.fromEntries(
        instance && !prune
          ? configs
              .list(instance.owner)
              .filter(isChosen)
              .map(({ key }) => [key, configs.get(instance.owner, key)])
          : [],
      )
      const { id, owner } = await file.at(path, () =>
        trial.services.connectors.create(entry.connector, entry.label, { settings }),
      )
      await applySettings(trial, [...path, 'settings'], owner, entry.settings)
      // The present document may say where the key goes.
      const present = instance && (await connectors.compiledDocument(instance.id))
      if (present) await scratch.connectors.setCompiledDocument(id, entry.label, present)
      fetched.set(entry, await file.at([...path, 'document'], () => fetchFor(trial, id, entry)))
    }
  } finally {
    await scratch?.close()
  }
  return fetched
}

export async function applyDocument(
  application: Application,
  id: string,
  entry: InstanceEntry,
  fetched: Fetched,
): Promise<void> {
  const { services } = application
  const { connectors } = services
  const document = documentOf(entry)
  if (document?.compiled && document.compiled !== (await connectors.compiledDocument(id)))
    await connectors.setCompiledDocument(id, document.from, document.compiled)
  if (needsFetch(services, entry, connectors.get(id))) {
    const ready = fetched.get(entry)
    if (!ready && !document) await connectors.refresh(id)
    else await connectors.setFetchedDocument(id, ready ?? (await fetchFor(application, id, entry)))
  }
  await connectors.loadDocuments(id)
}
