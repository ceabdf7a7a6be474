import assert from 'node:assert/strict'
import type { GivenValues } from './context.js'
import { ProviderError } from './errors.js'
import type { Params } from './params.js'
import type { Enrollment, Provider } from './provider.js'
import { deriveSecret, enrollSecret, resolveOptions } from './run.js'
import { scriptedInteraction } from './scripted.js'
import { Session } from './session.js'

export { type ScriptedInteraction, scriptedInteraction } from './scripted.js'

/** A provider with whatever it needs to work, such as an emulated device. */
export interface ConformanceFixture {
  provider: Provider
  /** Enough for `enroll` and `derive` to ask nothing. A revealed value is added as `passphrase`. */
  given?: GivenValues
  options?: Params
  close?(): void | Promise<void>
}

/** One rule of the contract. `run` rejects when the provider breaks it. */
export interface ConformanceCheck {
  name: string
  run(): Promise<void>
}

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex')

const enroll = ({ provider, given, options }: ConformanceFixture) =>
  enrollSecret(provider, { given, options })

const givenFor = ({ given }: ConformanceFixture, { reveal }: Enrollment): GivenValues =>
  reveal ? { ...given, passphrase: reveal.value } : { ...given }

function expected(error: unknown): ProviderError {
  assert(error instanceof ProviderError, `Expected a ProviderError, got: ${error}`)
  return error
}

const RULES: Record<string, (fixture: ConformanceFixture) => Promise<void>> = {
  async 'describes itself and its options'({ provider }) {
    assert.match(provider.type, /^[a-z][a-z0-9-]*$/)
    assert(provider.description.trim(), 'The description is empty.')
    for (const option of provider.options ?? []) {
      assert(option.values.includes(option.default), `${option.key} does not offer its default.`)
    }
    resolveOptions(provider)
  },

  async 'derives the enrolled secret again, as a fresh copy each time'(fixture) {
    const enrollment = await enroll(fixture)
    const enrolled = hex(enrollment.secret)
    assert.notEqual(enrolled, '00'.repeat(32), 'The secret was wiped before it was returned.')
    enrollment.secret.fill(0)
    const params = Object.freeze(JSON.parse(JSON.stringify(enrollment.params)))
    for (let round = 0; round < 2; round++) {
      const given = givenFor(fixture, enrollment)
      const secret = await deriveSecret(fixture.provider, params, { given })
      assert.equal(hex(secret), enrolled)
      secret.fill(0)
    }
  },

  async 'gives each enrolment its own secret, and keeps the earlier one working'(fixture) {
    const first = await enroll(fixture)
    assert.notEqual(hex((await enroll(fixture)).secret), hex(first.secret))
    const given = givenFor(fixture, first)
    const again = await deriveSecret(fixture.provider, first.params, { given })
    assert.equal(hex(again), hex(first.secret))
  },

  async 'stores plain strings, and neither stores nor shows a secret'(fixture) {
    const { provider, given, options } = fixture
    const interaction = scriptedInteraction()
    const { secret, params, reveal } = await enrollSecret(provider, { given, options, interaction })
    for (const [key, value] of Object.entries(params)) {
      assert.match(key, /^[a-z][a-z0-9_]*$/)
      assert.doesNotMatch(value, /\p{Cc}/u)
    }
    const visible = [...Object.values(params), ...interaction.transcript].join('\n')
    const secrets = [hex(secret), Buffer.from(secret).toString('base64'), reveal?.value]
    for (const value of [...secrets, given?.passphrase, given?.managementKey]) {
      assert(!value || !visible.includes(value), 'A secret is in the params or in a message.')
    }
  },

  async 'refuses missing and malformed params with invalid_params'(fixture) {
    const enrollment = await enroll(fixture)
    const given = givenFor(fixture, enrollment)
    const garbled = Object.fromEntries(Object.keys(enrollment.params).map((key) => [key, '?']))
    for (const params of [{}, garbled]) {
      await assert.rejects(
        deriveSecret(fixture.provider, params, { given }),
        (error) => expected(error).code === 'invalid_params',
      )
    }
  },

  async 'stops when its signal has aborted'(fixture) {
    const { provider } = fixture
    if (provider.timeoutMs === undefined) return
    const enrollment = await enroll(fixture)
    const session = new Session(provider.type, { signal: AbortSignal.abort() })
    const context = { ...session.context({}, givenFor(fixture, enrollment)), accepts: () => true }
    await assert.rejects(async () => provider.derive(enrollment.params, context))
  },

  async 'asks nothing when it claims to need no person, and honours a skip'(fixture) {
    const { provider } = fixture
    const { params, secret } = await enroll(fixture)
    const given = { device: fixture.given?.device }
    if (await provider.unattended?.(params)) {
      assert.equal(hex(await deriveSecret(provider, params, { given })), hex(secret))
      return
    }
    await deriveSecret(provider, params, { given, interaction: scriptedInteraction() }).then(
      (derived) => assert.equal(hex(derived), hex(secret)),
      (error) => assert.equal(expected(error).code, 'skipped'),
    )
  },

  async 'reports what it can see, if it can look'({ provider }) {
    const inspection = await provider.inspect?.(new AbortController().signal)
    if (!inspection) return
    assert(inspection.available, 'The fixture works, yet the provider calls itself unavailable.')
    assert(inspection.findings.length > 0, 'The inspection has no findings.')
  },
}

/**
 * The rules that every provider must keep, for any test framework. `setUp` runs once per check.
 *
 * @example
 * for (const check of conformanceChecks(() => ({ provider: myProvider() }))) {
 *   test(check.name, check.run)
 * }
 */
export function conformanceChecks(
  setUp: () => ConformanceFixture | Promise<ConformanceFixture>,
): ConformanceCheck[] {
  return Object.entries(RULES).map(([name, rule]) => ({
    name,
    async run() {
      const fixture = await setUp()
      try {
        await rule(fixture)
      } finally {
        await fixture.close?.()
      }
    },
  }))
}
