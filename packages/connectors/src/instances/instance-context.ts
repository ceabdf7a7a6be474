import type { ConfigService } from '@keywick/configs'
import type { InstanceContext } from '../connector.js'
import type { Instance } from './instance.js'

const MAX_LINE_LENGTH = 4000

export interface InstanceContextParts {
  configs: ConfigService
  onModuleLog(
    fields: { connector: string; instance: string; operation?: string },
    line: string,
  ): void
}

/** It is cut last, so that no half of a secret stays. */
export function logFor(
  { onModuleLog }: InstanceContextParts,
  { key, id }: Instance,
  scrubbed: string,
  operation?: string,
): void {
  onModuleLog({ connector: key, instance: id, operation }, scrubbed.slice(0, MAX_LINE_LENGTH))
}

export const instanceContext = (
  parts: InstanceContextParts,
  instance: Instance,
  redact: (text: string) => string,
): InstanceContext => ({
  state: parts.configs.state(instance.owner),
  log: (message) => logFor(parts, instance, redact(String(message))),
})
