import { APP } from '@keywick/configs'
import { atomically } from '@keywick/db'
import { AppError } from '../errors.js'
import { type Application, applyAccess, applySettings } from './apply-common.js'
import { applyInstances, matchInstances } from './apply-instances.js'
import { differences, takeSnapshot } from './difference.js'
import { fetchAhead } from './documents.js'

async function applyTags({ services: { tags }, file }: Application, pass: 'first' | 'last') {
  for (const [name, entry] of Object.entries(file.setup.tags ?? {})) {
    const { description, filter, group: isGroup, sort_order: sortOrder } = entry
    const spec = { name, description, isGroup, sortOrder }
    // A tag stops being a filter only after the items that it guards have got their new tags.
    const isFilter = pass === 'last' ? filter : filter || undefined
    await file.at(['tags', name], () =>
      tags.find(name)
        ? tags.update(name, { ...spec, isFilter })
        : tags.create({ ...spec, isFilter: filter ?? true }),
    )
  }
}

async function pruneTags({ services: { tags }, file, prune }: Application) {
  if (!prune || !file.setup.tags) return
  const { connectors = [], jobs = {}, tools = {} } = file.setup
  const items = [...connectors, ...Object.values(jobs), ...Object.values(tools)]
  const names = [...Object.keys(file.setup.tags), ...items.flatMap((item) => item.tags ?? [])]
  const named = names.map((name) => tags.find(name)?.id)
  for (const { id, isSystem } of tags.list())
    if (!isSystem && !named.includes(id)) await file.at(['tags'], () => tags.delete(id))
}

async function applyModules(application: Application): Promise<void> {
  const { services, file } = application
  const { jobs, tools } = services
  for (const [key, entry] of Object.entries(file.setup.jobs ?? {})) {
    const path = ['jobs', key]
    const job = await file.at(path, () => jobs.get(key))
    // Only what differs, so that a job goes on following the default in its code.
    const changed = (value: string | undefined, now: string) => (value === now ? undefined : value)
    await file.at([...path, 'cron'], () =>
      jobs.update(key, { cron: changed(entry.cron, job.cron) }),
    )
    await file.at([...path, 'time_zone'], () =>
      jobs.update(key, { timeZone: changed(entry.time_zone, job.timeZone) }),
    )
    await file.at([...path, 'enabled'], () => jobs.update(key, { enabled: entry.enabled }))
    await applyAccess(application, path, job.path, entry)
    await applySettings(application, [...path, 'settings'], job.owner, entry.settings)
  }
  for (const [key, entry] of Object.entries(file.setup.tools ?? {})) {
    const path = ['tools', key]
    const tool = tools.find(key.toLowerCase())
    if (!tool) {
      const known = tools.list().map((each) => each.key)
      throw file.fault(path, `There is no tool "${key}". The tools are: ${known.join(', ')}.`)
    }
    const { disabled = tool.disabled, visibility = tool.visibility } = entry
    if (disabled !== tool.disabled || visibility !== tool.visibility)
      await tools.update(tool.key, { disabled, visibility })
    await applyAccess(application, path, tool.path, entry)
    await applySettings(application, [...path, 'settings'], tool.owner, entry.settings)
  }
}

/**
 * Makes every change through the services, with all their checks, in one transaction, and returns
 * what then differs. `commit` gets that, and says whether it is to stay.
 */
export async function applySetup(
  application: Application,
  commit: (changes: string[][]) => Promise<boolean>,
): Promise<string[][]> {
  const { services, file } = application
  const { lockedReason } = services.configs
  if (lockedReason) throw new AppError('invalid_setting', lockedReason)
  // Before the transaction, which keeps other writers waiting.
  const fetched = await fetchAhead(application, matchInstances(application))
  await services.connectors.loadDocuments()
  let changes: string[][] = []
  await atomically(services.db, async () => {
    const before = await takeSnapshot(services)
    if (file.setup.settings)
      await applySettings(application, ['settings'], APP, file.setup.settings)
    await applyTags(application, 'first')
    await applyInstances(application, fetched)
    await applyModules(application)
    await applyTags(application, 'last')
    await pruneTags(application)
    changes = differences(before, await takeSnapshot(services))
    return changes.length > 0 && commit(changes)
  })
  return changes
}
