import { stem } from './terms.js'

/** What a word is worth that only stands for the one asked for. */
export const INDIRECT = 0.5

/** Words that APIs use for one another. */
const ALIKE = [
  'create add new make insert',
  'get fetch retrieve read show view',
  'list browse enumerate',
  'search find query lookup',
  'update edit modify change set',
  'delete remove erase drop destroy',
  'run execute trigger start',
  'stop cancel abort',
  'send post',
  'save write store',
  'folder directory',
  'image picture photo',
  'information detail',
  'configuration setting',
  'email mail',
]

/** Ways to write one word. */
const SAME = [
  'repo repository',
  'org organization organisation',
  'config configuration',
  'doc document',
  'dir directory',
  'db database',
  'env environment',
  'info information',
  'msg message',
  'app application',
  'auth authentication',
  'stats statistics',
  'k8s kubernetes',
]

/** What else a query asks for when it has one of these words. */
export const LONG_FORMS: ReadonlyMap<string, string[]> = new Map([
  ['pr', ['pull', 'request']],
  ['prs', ['pull', 'request']],
  ['mr', ['merge', 'request']],
  ['mrs', ['merge', 'request']],
])

/** How APIs say "my". */
export const OWN = ['authenticated', 'current', 'me', 'my']

let groups: { terms: string[]; worth: number }[] | undefined

/** The stems that may stand for a stem, each with its worth. */
export function synonymsOf(term: string): [string, number][] {
  const read = (lines: string[], worth: number) =>
    lines.map((line) => ({ terms: line.split(' ').map(stem), worth }))
  groups ??= [...read(ALIKE, INDIRECT), ...read(SAME, 1)]
  return groups
    .filter(({ terms }) => terms.includes(term))
    .flatMap(({ terms, worth }) => terms.map((other): [string, number] => [other, worth]))
}
