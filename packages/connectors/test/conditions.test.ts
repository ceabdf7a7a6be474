import { exactNumber, matchesPattern } from '@keywick/support'
import { evaluate } from '@marcbachmann/cel-js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RuleSet } from '../src/guards/rules/rule-set.js'

const user = { email: 'ann@example.com', role: 'member', tags: ['Support'] }
const request = { method: 'POST', path: '/Refunds', query: { limit: '20', role: ['x', 'admin'] } }
const rulesOf = (when) => new RuleSet(`- when: ${JSON.stringify(when)}\n  then: allow`)

/** True, false, or why there is no answer. */
function answer(when, input = {}) {
  const rule = rulesOf(when).judge({ input, operation: 'post', user, request })?.rule
  return rule?.fault ?? rule !== undefined
}

test.each([
  ['input.n + 1 > 500', { n: 500 }],
  ['input.n == 500 && input.n in [1, 500] && input.n >= 500.0', { n: 500 }],
  ['input.n == 5000 && input.n > 1000 && input.n in [5000]', { n: ' 5e3' }],
  ["input.n > '1000' == false", { n: '9' }],
  ["input.n != '7'", { n: '007' }],
  ['input.a + input.b == 0.3', { a: 0.1, b: 0.2 }],
  ['input.a + input.b > 1000', { a: '0.5', b: '9999' }],
  ['input.n * 100 == 1999 && 3 / 2 == 1.5 && 7 % 4 == 3 && -input.n < 0', { n: 19.99 }],
  ['input.id == 9007199254740993 && input.id != 9007199254740992', { id: '9007199254740993' }],
  [
    'input.id > 9007199254740992 && input.id in [9007199254740993]',
    { id: exactNumber('9007199254740993') },
  ],
  ['input.flag == true', { flag: 'True' }],
  ['request.query.limit <= 20 && size(input.items) * 1.5 == 3', { items: [1, 2] }],
  ["request.path == '/refunds' && request.method == 'post' && request.path.matches('^/ref')", {}],
  ["'support' in user.tags && user.email.endsWith('@Example.com') && operation != 'POST'", {}],
  ['!has(input.body.amount) && has(input.a) && input.a == null', { a: null }],
  [
    'input.items.exists(i, i.price > 5) && input.items[0].price == 1',
    { items: [{ price: 1 }, { price: 6 }] },
  ],
  [
    "input.to.split('@')[1].lowerAscii() in ['example.com'] && input.to.substring(input.n) == 'COM'",
    { to: 'a@EXAMPLE.COM', n: 10 },
  ],
  [
    "input.text.contains('it\\'s \"x\"') && ['a', 'b'].join('-') == 'a-b'",
    { text: 'so it\'s "x"' },
  ],
  ["timestamp(input.at) > timestamp('2026-01-01T00:00:00Z')", { at: '2026-02-01T00:00:00Z' }],
  ["input.missing > 1 || input.body == {'a': [1]}", { body: { a: ['1'] } }],
  ['input.body.amount == 1', { body: { amount: 1, constructor: 'x' } }],
])('%s is true', (when, input) => expect(answer(when, input)).toBe(true))

test.each([
  ['input.body.amount > 1', {}, 'the call has no input.body'],
  ['input.n > 1', { n: 'lots' }, 'not a number'],
  ['input.n > 1', { n: null }, 'not a number'],
  ['input.n == 5000', { n: [5000] }, 'not of the kind'],
  ["request.query.role == 'admin'", {}, 'not of the kind'],
  ['has(input.body.amount)', { body: 'amount=5000' }, 'not of the kind'],
  ['has(input.amount)', { Amount: 5000 }, 'another spelling'],
  ['input.amount > 100', { amount: 1, AMOUNT: 5000 }, 'another spelling'],
  ['has(input.role)', { 'role[]': 'admin' }, 'another spelling'],
  ['1 / input.n > 0', { n: 0 }, 'no result'],
  ['input.n', { n: 1 }, 'not of the kind'],
  ['input.toString == 1', {}, 'the call has no'],
])('%s has no answer for %j', (when, input, fault) => expect(answer(when, input)).toContain(fault))

test("a fault never quotes the call's values", () => {
  const input = { secret: 'hunter2', map: {} }
  for (const when of [
    'input.map[input.secret] == 1',
    'int(input.secret) > 1',
    'timestamp(input.secret) > timestamp(0)',
    'bool(input.secret)',
  ]) {
    expect(answer(when, input)).toEqual(expect.not.stringContaining('hunter2'))
    expect(answer(when, input)).toBeTypeOf('string')
  }
})

test('no rule and input make work without end', () => {
  const list = Array.from({ length: 20_000 }, (_, index) => index)
  const text = 'a'.repeat(1_000_000)
  expect(answer("input.text.matches('^(a+)+$')", { text: `${'a'.repeat(5000)}!` })).toBe(false)
  expect(answer('input.list.all(a, a >= 0)', { list })).toBe(true)
  const doubled = (start) => `[${start}]${'.map(x, x + x)'.repeat(40)}.size() > 0`
  for (const when of [
    'input.list.all(a, input.list.all(b, input.list.all(c, true)))',
    'input.list.all(a, a in input.list)',
    "input.list.exists(a, input.text.contains('b'))",
    "input.text.lastIndexOf(input.text.substring(500000) + 'b') > 0",
    "input.text.matches('(.*a){200}b')",
    "input.text.split('').join(input.text) == ''",
    "input.list.all(a, timestamp(0).getHours('Asia/Tokyo') > 0)",
    doubled("'ab'"),
    doubled('[1]'),
  ]) {
    expect(answer(when, { list, text }), when).toBe('the input is too large to judge')
  }
})

test('on whole numbers, texts and logic, a rule agrees with plain CEL', () => {
  const join = (operators, left, right = left) =>
    fc
      .tuple(left, fc.constantFrom(...operators), right, fc.boolean())
      .map(([a, op, b, wrap]) => (wrap ? `(${a} ${op} ${b})` : `${a} ${op} ${b}`))
  const { truth } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 3 },
      fc.integer({ min: -9, max: 9 }).map(String),
      fc.constantFrom('input.n', 'size(input.s)', '0x1F'),
      join(['+', '-', '*'], tie('number')),
    ),
    truth: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('true', "input.s.startsWith('é')", "r'\\d' == '\\\\d'", "input.s < 'z'"),
      join(['<', '<=', '==', '!=', '>', '>='], tie('number')),
      join(['&&', '||'], tie('truth')),
      tie('truth').map((inner) => `!(${inner})`),
      fc.tuple(tie('truth'), tie('truth'), tie('truth')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      tie('number').map((number) => `[1, 2].exists(x, x == ${number})`),
    ),
  }))
  fc.assert(
    fc.property(truth, (when) => {
      expect(answer(when, { n: 4, s: 'é😀' })).toBe(evaluate(when, { input: { n: 4n, s: 'é😀' } }))
    }),
    { numRuns: 150 },
  )
})

test('a star stands for any text', () => {
  const word = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 6 })
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 4 }), word, (parts, key) => {
      expect(matchesPattern(parts.join('*'), key)).toBe(
        new RegExp(`^${parts.join('.*')}$`).test(key),
      )
    }),
  )
})
