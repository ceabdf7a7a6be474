import { sql } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { admin, member, startService } from './harness.js'

const shop = defineConnector({
  key: 'shop',
  name: 'Shop',
  operations: (op) => ({
    refund: op({
      description: 'Refunds.',
      input: z.object({
        amount: z.number(),
        currency: z.string().default('EUR'),
        lines: z.array(z.object({ sku: z.string() })).optional(),
        extra: z.record(z.string(), z.unknown()).optional(),
      }),
      run: ({ input }) => input,
    }),
    look: op({ description: 'Looks.', readOnly: true, run: () => 'seen' }),
    wipe: op({ description: 'Wipes.', destructive: true, run: () => 'wiped' }),
  }),
})

const REFUNDS = `- operation: refund
  when: input.amount > 1000
  then: deny
  reason: Large refunds go through Finance.
- operation: ref*
  when: "'Support' in user.tags"
  then: allow
- operation: refund
  when: input.amount > 100
  then: ask
`

async function withRules(yaml, url?) {
  const app = await startService([shop], url)
  await app.service.rules.set('shop', yaml)
  const approve = async ({ runId }) =>
    (await app.service.approvals.approve(runId, admin, () => member)).outcome
  return { ...app, approve, refund: (amount, more?) => app.call('refund', { amount }, more) }
}

onEachEngine((newDatabase) => {
  test('a small refund runs, a larger one asks, and the largest is refused, in every process', async () => {
    const url = await newDatabase()
    const { service, refund, approve, tags } = await withRules(REFUNDS, url)
    const [small, larger, largest] = [await refund(50), await refund(500), await refund(5000)]
    expect([small.status, larger.status]).toEqual(['success', 'pending'])
    expect(largest).toMatchObject({
      code: 'denied_by_rule',
      error: 'Rule 1 of "Shop" refuses this call: Large refunds go through Finance.',
    })
    const approved = await approve(larger)
    expect(approved.status).toBe('success')
    const ruleOf = async ({ runId }) => (await service.runs.find(runId)).rule
    expect(await Promise.all([small, larger, largest, approved].map(ruleOf))).toMatchObject([
      undefined,
      { number: 3, effect: 'ask', when: 'input.amount > 100' },
      { number: 1, effect: 'deny' },
      { number: 3 },
    ])

    await tags.setUserTags(member.id, [(await tags.ensureFilter('support')).id])
    await service.setOperationState('shop', 'refund', 'ask')
    expect((await refund(500)).status).toBe('success')

    const other = await startService([shop], url)
    expect((await other.call('refund', { amount: 5000 })).code).toBe('denied_by_rule')
    await service.rules.set('shop', '# None.\n')
    await expect
      .poll(async () => (await other.call('refund', { amount: 5000 })).status)
      .toBe('pending')
  })

  test('a copy can keep access, switches and rules, and a new instance can start closed', async () => {
    const { service, tags } = await withRules(REFUNDS, await newDatabase())
    const { id, path } = service.get('shop')
    await service.setOperationState(id, 'look', 'ask')
    const options = { keepAccess: true, closed: true }
    expect(tags.audienceOf((await service.duplicate(id, options)).path)).toBe('admins')
    await tags.setItemTags(path, [(await tags.ensureFilter('Staff')).id])
    const copy = await service.duplicate(id, options)
    expect(tags.audienceOf(copy.path)).toMatchObject([{ name: 'Staff' }])
    expect([copy.rules, service.operations(copy.id)[1].state]).toEqual([REFUNDS, 'ask'])

    await tags.create({ name: 'Group', isGroup: true })
    for (const each of [{ closed: true }, { tags: ['New'] }, { tags: ['Group'] }])
      await service.create('shop', 'Another', each)
    expect(service.list(member)).toEqual([])
    await expect(service.create('shop', 'Bad', { tags: ['System'] })).rejects.toThrow('System tag')
    expect(service.list()).toHaveLength(6)
  })
})

test('a rule judges the input after conversion, defaults and tokens', async () => {
  const { call, configs, refund } = await withRules(
    "- when: input.amount > 1000 && input.currency == 'EUR'\n  then: deny",
  )
  const token = configs.tokensFor(member.id).encrypt('5000')
  for (const outcome of [
    await refund('5000'),
    await refund(token),
    await call('refund', '{"amount":5e3}'),
  ])
    expect(outcome.code).toBe('denied_by_rule')
  expect((await call('refund', { amount: 5000, currency: 'JPY' })).status).toBe('success')
  expect((await call('look')).error).toContain(
    'could not be evaluated, because the call has no input.',
  )
})

test('rules judge again at a retry and an approval, and never turn an operation on', async () => {
  const { service, call, refund, approve } = await withRules(REFUNDS)
  const [ran, waiting] = [await refund(50), await refund(500)]
  await service.rules.set('shop', '- {operation: refund, then: deny}\n- {then: allow}')
  expect((await service.retry(ran.runId, { user: member })).code).toBe('denied_by_rule')
  expect((await approve(waiting)).code).toBe('denied_by_rule')
  expect((await call('wipe')).code).toBe('operation_off')
})

test('an operation says whether rules apply to it', async () => {
  const { service } = await withRules(REFUNDS)
  await service.loadDocuments()
  expect(service.operations('shop').map(({ conditional }) => conditional)).toEqual([
    true,
    undefined,
    undefined,
  ])
})

test('saving names the line of a fault, and keeps the rules that were there', async () => {
  const { service } = await withRules(REFUNDS)
  const when = (condition) => `- then: allow\n- then: deny\n  when: ${condition}`
  for (const [yaml, message] of [
    [when('input.amount >'), 'line 3: The condition is not valid CEL'],
    [when('amount > 1'), 'line 3: Unknown variable: amount'],
    [when('input.amout > 1'), 'line 3: input has no field "amout". It has: amount, currency'],
    [when("input['amout'] > 1"), 'input has no field "amout"'],
    [when('has(input.amount.cents)'), 'input.amount has no field "cents"'],
    [when('input.lines.exists(l, l.skew == 1)'), 'input.lines.* has no field "skew". It has: sku'],
    [when("user.name == 'x'"), 'It has: email, role, tags'],
    [when("request.path == '/a'"), 'Only HTTP operations have a request'],
    [when('|\n    input.amount > 1 &&\n    input.nope'), 'line 5: input has no field "nope"'],
    [when('input.amount + 1'), 'must be true or false'],
    [when("input.currency.matches('(?=a)')"), 'not valid RE2'],
    [when('input.currency.matches(input.currency)'), 'one pattern, in quotes'],
    [when('input.currency.includes(1)'), 'no function includes()'],
    [when('!has(input.lines)'), 'line 3'],
    [when('! has(input.lines)'), 'double quotes'],
    [when("'a' in user.tags"), 'line 3: This is not valid YAML'],
    [when(''), 'line 3: "when" is empty'],
    ['- operation: look\n  when: input.amount > 1\n  then: ask', 'line 2: input has no field'],
    [
      '- then: ask\n  operation: refunds',
      'line 2: There is no operation "refunds". There are: refund',
    ],
    ['- then: block', 'line 1: A rule needs "then"'],
    ['- then: ask\n  if: "true"', 'line 2: A rule has no "if"'],
    ['then: deny', 'Rules are a list'],
    ['- then: ask\n---\n- then: deny', 'line 2'],
    ['- then: ask\n'.repeat(201), 'at most 200 rules'],
  ]) {
    await expect(service.rules.set('shop', yaml), yaml).rejects.toThrow(message)
  }
  expect(service.get('shop').rules).toBe(REFUNDS)
  const odd = `\uFEFF${when('input.extra.any.thing == 1 && input.lines[0].sku != ""')}`
    .replaceAll('\n', ' \r\n')
    .replace('then: deny', 'Then: DENY')
  expect(await service.rules.set('shop', odd)).toBe(2)
  await service.rules.set('shop', '-\u00a0operation:\u00a0Refund\n\tthen: ask')
  expect(service.get('shop').rules).toBe('- operation: refund\n  then: ask\n')
})

test('a dry run and a trial say what would happen, and change nothing', async () => {
  const { service, refund, approve, call } = await withRules(
    '- {when: "input.amount == 7", operation: refund, then: ask}',
  )
  for (const amount of [50, 500, 5000, 6000, 'lots']) await refund(amount)
  await approve(await refund(7))
  await call('wipe')
  const logged = await service.runs.count()
  const { summary, changes } = await service.rules.dryRun('shop', REFUNDS, () => member)
  expect(summary).toMatch(
    /^2 of the last 5 calls would now be refused. 1 of .* wait for approval. 1 of .* now run. Left out: 2 calls/,
  )
  expect(changes.map(({ was, effect }) => `${was} ${effect}`)).toEqual([
    'ask allow',
    'allow deny',
    'allow deny',
    'allow ask',
  ])
  const trial = (operation, input) =>
    service.rules.try('shop', REFUNDS, { user: member, operation, input })
  expect(await trial('refund', { amount: '500' })).toMatchObject({
    effect: 'ask',
    rule: { number: 3 },
  })
  expect(await trial('wipe', {})).toEqual({ effect: 'off', rule: undefined })
  await expect(trial('refund', {})).rejects.toMatchObject({ code: 'invalid_input' })
  expect([await service.runs.count(), (await refund(5000)).status]).toEqual([logged, 'success'])
})

test('stored rules that no longer compile refuse every call', async () => {
  const { db, service, call } = await withRules(REFUNDS)
  await sql`update wick_connectors set rules = '- then: perhaps'`.execute(db)
  await service.update('shop', { label: 'Shop' })
  expect((await call('look')).code).toBe('invalid_rules')
})

test('a narrow token reaches only its instances and reads, and an approval keeps its limits', async () => {
  const { service, call, approve } = await withRules('- {operation: look, then: ask}')
  const { id } = service.get('shop')
  const other = await service.create('shop', 'Other')
  const token = { id: 't1', name: 'Reports', readOnly: true, connectors: [id] }
  const user = { ...admin, token }
  expect(service.list(user).map((each) => each.id)).toEqual([id])
  expect(service.operations(id, user).map(({ operation }) => operation.key)).toEqual(['look'])
  expect([
    service.permits(user, id, 'look'),
    service.permits(user, id, 'refund'),
    service.permits(user, other.id, 'look'),
  ]).toEqual([true, false, false])
  expect((await call('look', {}, { user, connectorId: other.id })).code).toBe('not_found')
  expect((await call('refund', { amount: 1 }, { user, connectorId: id })).code).toBe(
    'read_only_token',
  )

  const ask = () => call('look', {}, { user: { ...member, token }, connectorId: id })
  const [first, second] = [await ask(), await ask()]
  expect(await service.runs.find((await approve(first)).runId)).toMatchObject({
    status: 'success',
    token: { id: 't1', name: 'Reports' },
  })
  await service.setReadOnly(id, 'look', false)
  expect((await approve(second)).code).toBe('read_only_token')
})
