import { schemaWarnings } from '@keywick/configs'
import type { Logger } from '@keywick/processctl'
import type { AppOptions } from '../options.js'

/** Logs what looks like a slip in the app's own modules. */
export function warnAboutModules(
  options: AppOptions,
  registered: ReadonlyMap<string, unknown>,
  logger: Logger,
): void {
  const { connectors = [], jobs = [], tools = [] } = options
  const warn = (fields: object, warnings: readonly string[]) => {
    for (const warning of warnings) logger.warn(fields, warning)
  }
  for (const { key, config, operations } of connectors) {
    warn({ connector: key }, schemaWarnings(config))
    for (const [operation, { input }] of operations)
      warn({ connector: key, operation }, schemaWarnings(input, { byName: false }))
  }
  for (const { key, config } of tools) warn({ tool: key }, schemaWarnings(config))
  for (const { key, config, uses = [] } of jobs) {
    const absent = uses.filter((used) => !registered.has(used))
    warn({ job: key }, [
      ...schemaWarnings(config),
      ...absent.map((used) => `The job uses "${used}", but the app has no such connector.`),
    ])
  }
}
