import type { Endpoint } from './endpoint.js'

const ACTIONS =
  /^(accept|activate|add|approve|archive|ban|cancel|clear|close|create|deactivate|del|delete|destroy|disable|drop|enable|erase|execute|flush|invite|kick|kill|leave|logoff|logout|move|pause|publish|purge|reboot|refund|regenerate|reject|remove|rename|reset|restart|restore|resume|revoke|rotate|send|set|shutdown|signout|start|stop|suspend|terminate|transfer|trigger|truncate|unarchive|uninstall|unlink|unsubscribe|update|wipe)$/
const READINGS =
  /^(get|list|search|find|describe|read|show|fetch|check|view|retrieve|query|count|lookup|is|has|info|status|history|preview)$/
const SECRETS =
  /\b(secrets?|passwords?|credentials?|(api|access|private|ssh|license|account) ?keys?|(access|api|auth|refresh) ?tokens?|tokens|list ?keys|connection strings?|kubeconfig)\b/

const wordsOf = (text: string) =>
  text
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean)

/** Why a GET may not be the harmless read that it should be, judged by its names alone. */
export function cautionFor({ key, name, path }: Endpoint): string | undefined {
  const last = path.split('/').findLast((segment) => segment && !segment.startsWith('{')) ?? ''
  // A key that was made from the route starts with the method, which says nothing.
  const isMadeUp = wordsOf(key).join(' ') === wordsOf(`get ${path}`).join(' ')
  const names = [isMadeUp ? '' : key, name.startsWith('GET ') ? '' : name].map(wordsOf)
  const [keyWords = [], [verb = ''] = []] = names
  const isReading = [...keyWords, verb].some((word) => READINGS.test(word))
  const ends = [wordsOf(last), keyWords, wordsOf(key.replace(/.*[./]/, ''))].flatMap((words) => [
    words[0] ?? '',
    words.at(-1) ?? '',
  ])
  const action = isReading ? undefined : [verb, ...ends].find((word) => ACTIONS.test(word))
  if (action) return `It may change something: it is named "${action}".`
  const secret = SECRETS.exec([wordsOf(last), keyWords].map((words) => words.join(' ')).join(', '))
  return secret ? `It may reveal secrets: it is named "${secret[0]}".` : undefined
}
