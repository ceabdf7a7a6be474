import type { ConfigService } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import type { Instance } from './instance.js'

function ownWords({ connector, owner }: Instance, configs: ConfigService): string | undefined {
  if (!connector?.describeInstance) return undefined
  const redactor = new Redactor(configs)
  const config = redactor.read(owner, connector.config)
  let text: string | undefined
  try {
    text = connector.describeInstance(config)
  } catch {
    // Most often over a setting that is still empty. That must not hide every other connector.
    return undefined
  }
  return text && redactor.redact(text)
}

export function describeInstance(instance: Instance, configs: ConfigService): string {
  const { connector, document } = instance
  const general = document ? `${document.title}.` : connector?.description
  return [general, ownWords(instance, configs)].filter(Boolean).join(' ')
}
