import type { Operation } from '@keywick/connectors'

const MAX_GROUPS = 100
const OTHER = 'other'

const wordsOf = (key: string) => key.split(/[^a-zA-Z\d]+|(?<=[a-z])(?=[A-Z])/).filter(Boolean)
const segmentsOf = ({ route = '' }: Operation) =>
  route
    .split('/')
    .slice(1)
    .filter((segment) => !/^(\{|v?\d|$)/.test(segment))

/** Ways to name an operation's group, the most telling first. */
const WAYS: ((operation: Operation) => string | undefined)[] = [
  ({ key }) => /^([^/.]+)[/.]/.exec(key)?.[1],
  ...[0, 1, 2].map((depth) => (operation: Operation) => segmentsOf(operation)[depth]),
  ({ key }) => wordsOf(key)[0]?.toLowerCase(),
  ({ key }) => wordsOf(key)[1]?.toLowerCase(),
]

function groupedBy<Offer extends { operation: Operation }>(
  offers: Offer[],
  way: (typeof WAYS)[number],
) {
  const all = new Map<string, Offer[]>()
  for (const offer of offers) {
    const name = way(offer.operation) ?? OTHER
    if (!all.get(name)?.push(offer)) all.set(name, [offer])
  }
  const largest = [...all]
    .filter(([name, members]) => name !== OTHER && members.length > 1)
    .sort((a, b) => b[1].length - a[1].length)
  const groups = new Map(largest.slice(0, MAX_GROUPS).sort(([a], [b]) => (a < b ? -1 : 1)))
  const others = [...all].flatMap(([name, members]) => (groups.has(name) ? [] : members))
  return others.length > 0 ? groups.set(OTHER, others) : groups
}

/** Operations by their keys' prefixes or their paths: the first way in which no group has nearly all. */
export function groupsOf<Offer extends { operation: Operation }>(
  offers: Offer[],
): Map<string, Offer[]> {
  for (const way of WAYS) {
    const groups = groupedBy(offers, way)
    if ([...groups.values()].every(({ length }) => length <= 0.8 * offers.length)) return groups
  }
  return new Map([[OTHER, offers]])
}
