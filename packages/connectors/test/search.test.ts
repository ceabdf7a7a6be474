import fc from 'fast-check'
import { expect, test } from 'vitest'
import { rankOperations, summarise } from '../src/search.js'

const scope = (context, operations) => ({
  context,
  offers: Object.entries(operations).map(([key, description]) => ({
    operation: { key, name: key, description, inputSchema: {} },
  })),
})
const SCOPES = [
  scope('GitHub', {
    delete_branch: 'Removes a branch.',
    delete_branch_protection: 'Lifts the protection of a branch.',
    get_github_app: 'A GitHub App, by its GitHub name.',
    get_git_tree: 'A tree.',
    create_deployment: 'Ships a commit.',
    list_pull_requests: 'All of them.',
    get_repository: 'One of them.',
  }),
  scope('Misc', {
    trigger_incident: 'Wakes someone through PagerDuty.',
    get_movie: 'One film.',
    menu: 'Le café de la journée.',
    weather: '東京都の天気予報を返します。',
    shipping: 'ติดตามพัสดุของคุณ',
    orders: '주문을 조회합니다',
    getHTTPStatus: 'Asks a site.',
    wordcloud: 'Draws.',
  }),
]
const keysFor = async (query, scopes = SCOPES) =>
  (await rankOperations(query, scopes)).map(({ offer }) => offer.operation.key)

test.each([
  ['delete branch', 'delete_branch'],
  ['GitHub delete branch', 'delete_branch'],
  ['github erase branch', 'delete_branch'],
  ['delete_branch_protection', 'delete_branch_protection'],
  ['pagerduty', 'trigger_incident'],
  ['pager duty', 'trigger_incident'],
  ['word cloud', 'wordcloud'],
  ['movies', 'get_movie'],
  ['deploying', 'create_deployment'],
  ['incid', 'trigger_incident'],
  ['PRs', 'list_pull_requests'],
  ['repo', 'get_repository'],
  ['http status', 'getHTTPStatus'],
  ['CAFE', 'menu'],
  ['journée'.normalize('NFD'), 'menu'],
  ['天気', 'weather'],
  ['明日の天気予報', 'weather'],
  ['พัสดุ', 'shipping'],
  ['주문', 'orders'],
])('"%s" finds %s first', async (query, key) => {
  expect((await keysFor(query))[0]).toBe(key)
})

test('a list that has changed is indexed again', async () => {
  const [{ offers }] = SCOPES
  expect(await keysFor('tree', [{ context: '', offers }])).toEqual(['get_git_tree'])
  expect(await keysFor('tree', [{ context: '', offers: offers.slice(0, 3) }])).toEqual([])
})

test('other work goes on while an index is built, and searches meanwhile share it', async () => {
  let read = 0
  const offers = Array.from({ length: 1000 }, (_, at) => ({
    operation: {
      key: `get_${at}`,
      name: 'Get',
      description: at === 999 ? 'The last.' : 'One.',
      get inputSchema() {
        read++
        return {}
      },
    },
  }))
  const searches = [1, 2].map(() => keysFor('last', [{ context: '', offers }]))
  for (let before = 0; read < 1000; before = read) {
    await new Promise(setImmediate)
    expect(read - before).toBeLessThanOrEqual(100)
  }
  expect(await Promise.all(searches)).toEqual([['get_999'], ['get_999']])
  expect(read).toBe(1000)
})

test.each([
  ['**Lists** the [issues](https://example.com) of `a_repo`.', 'Lists the issues of a_repo.'],
  ['Gets it. > [!NOTE] > Needs a _token_.', 'Gets it. Needs a token.'],
  ['## Usage\n- <b>one</b> by <id>\n```js\ncode()\n```', 'Usage one by <id>'],
  [
    'Is 2 * 3 * x_y_z, e.g. six. And then a sentence that is too long.',
    'Is 2 * 3 * x_y_z, e.g. six.',
  ],
  [
    'One long sentence that goes on and on without an end',
    'One long sentence that goes on and on…',
  ],
])('the summary of %j is %j', (description, summary) => {
  expect(summarise(description, 40)).toBe(summary)
})

test('any text can be searched for and summarised', async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'binary', maxLength: 200 }), async (text) => {
      expect(summarise(text, 30).length).toBeLessThanOrEqual(30)
      const keys = await keysFor(text, [scope(text, { one: text, constructor: '' })])
      expect(new Set(keys).size).toBe(keys.length)
    }),
  )
})
