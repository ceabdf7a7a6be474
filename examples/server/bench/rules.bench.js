// The rate of calls with twenty rules, none of which matches, beside the rate with none.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { command, install, race, report, startServer } from './load.js'

const CONDITIONS = [
  (n) => `input.text == 'word ${n}'`,
  (n) => `size(input.text) > ${100 + n} && user.role != 'admin'`,
  (n) => `'Team ${n}' in user.tags || user.email.endsWith('@example${n}.net')`,
  (n) => `input.text.startsWith('prefix ${n}')`,
  (n) => `input.text.matches('^[a-z]+-${n}$')`,
]
const rules = Array.from(
  { length: 20 },
  (_, n) => `- when: "${CONDITIONS[n % CONDITIONS.length](n)}"\n  then: deny\n`,
)

const installs = [install(), install()]
const file = join(installs[1].env.HOME, 'rules.yaml')
writeFileSync(file, rules.join(''))
command(installs[1].env, 'connector', 'rules', 'echo', file)

const contestants = []
for (const { env, request } of installs)
  contestants.push([await startServer('app.js', env), request('2026-07-28')])
// A tenth is less than the noise of three rounds.
const [none, twenty] = await race(contestants, Array(21).fill(1))
report(
  `Twenty rules: ${twenty}/s, ${(twenty / none).toFixed(2)} of the ${none}/s with none (target 0.9)`,
  twenty >= 0.9 * none,
)
for (const [server] of contestants) await server.stop()
for (const each of installs) each.checkLog()
