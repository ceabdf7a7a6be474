import { request } from 'node:http'
import { launchBrowser, missingBrowser } from '@keywick/testkit/browser'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { conformanceChecks } from '../src/conformance.js'
import { deriveSecret, enrollSecret } from '../src/index.js'
import { passkeyProvider } from '../src/passkey.js'

describe.skipIf(missingBrowser())("with Chromium's virtual authenticator", () => {
  let browser
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  async function setUp(hasPrf = true) {
    const page = await browser.newPage()
    const devtools = await page.context().newCDPSession(page)
    await devtools.send('WebAuthn.enable')
    await devtools.send('WebAuthn.addVirtualAuthenticator', {
      options: {
        protocol: 'ctap2',
        ctap2Version: 'ctap2_1',
        transport: 'internal',
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
        automaticPresenceSimulation: true,
        hasPrf,
      },
    })
    // A ceremony can end before its page counts as loaded, and navigations must not overlap.
    let opening = Promise.resolve()
    const open = (url) => {
      opening = opening.catch(() => {}).then(() => page.goto(url))
      return opening
    }
    return {
      page,
      provider: passkeyProvider({ open }),
      close: () => page.close(),
    }
  }

  for (const check of conformanceChecks(() => setUp())) test(check.name, check.run)

  test('an authenticator cannot join a profile twice', async () => {
    const { page, provider } = await setUp()
    const { params } = await enrollSecret(provider)
    const second = enrollSecret(provider, { target: { siblings: [params] } }).catch(
      (error) => error,
    )
    await page.getByText('already holds a passkey of this profile').waitFor()
    await page.click('#skip')
    expect(await second).toMatchObject({ code: 'skipped' })
  })

  test("the secret is the PRF's first output for the stored salt, and the id stays text", async () => {
    const { page, provider } = await setUp()
    const id = '</script><b>$& %NONCE%'
    const { secret, params } = await enrollSecret(provider, { id })
    await page.getByText('Done.').waitFor()
    expect(await page.textContent('#entry')).toContain(id)
    const stored = [params.credential_id, params.prf_salt].map((hex) => [
      ...Buffer.from(hex, 'hex'),
    ])
    const output = await page.evaluate(async ([id, salt]) => {
      const assertion = await navigator.credentials.get({
        publicKey: {
          rpId: 'localhost',
          challenge: new Uint8Array(32),
          allowCredentials: [{ type: 'public-key', id: Uint8Array.from(id) }],
          extensions: { prf: { eval: { first: Uint8Array.from(salt) } } },
        },
      })
      return [...new Uint8Array(assertion.getClientExtensionResults().prf.results.first)]
    }, stored)
    expect([...secret]).toEqual(output)
  })

  test('names a missing PRF extension', async () => {
    await expect(enrollSecret((await setUp(false)).provider)).rejects.toThrow('PRF extension')
  })

  test('an unknown passkey can be skipped from the page', async () => {
    const { page, provider } = await setUp()
    const outcome = deriveSecret(provider, { credential_id: 'abcd', prf_salt: 'ab' }).catch(
      (error) => error.code,
    )
    await page.getByRole('button', { name: 'Skip' }).click()
    expect(await outcome).toBe('skipped')
  })
})

describe('the loopback server', () => {
  const params = { credential_id: 'abcd', prf_salt: 'ab' }
  const result = JSON.stringify({ credentialId: 'abcd', output: '07'.repeat(32) })
  const status = (url, { body, path = url.pathname, ...headers } = {}) =>
    new Promise((resolve) => {
      const options = {
        host: '127.0.0.1',
        port: url.port,
        path,
        agent: false,
        method: body ? 'POST' : 'GET',
      }
      request({ ...options, headers: { host: url.host, ...headers } }, (reply) =>
        resolve(reply.resume().statusCode),
      )
        .on('error', (error) => resolve(error.code))
        .end(body)
    })

  test('serves its page once, and takes a result only from that page', async () => {
    let url
    const outcome = deriveSecret(
      passkeyProvider({ open: (address) => (url = new URL(address)) }),
      params,
    )
    await expect.poll(() => url?.pathname).toMatch(/^\/[\w-]{24}$/)
    const { origin } = url
    for (const [options, expected] of [
      [{ path: '/' }, 404],
      [{ host: 'rebound.example' }, 403],
      [{ body: result, origin }, 403],
      [{ 'sec-purpose': 'prefetch' }, 503],
      [{}, 200],
      [{}, 410],
      [{ body: result }, 403],
      [{ body: result, origin: 'http://localhost:1' }, 403],
      [{ body: 'x'.repeat(9000), origin }, 413],
      [{ body: '{', origin }, 400],
      [{ body: result, origin }, 204],
    ]) {
      expect(await status(url, options), JSON.stringify(Object.keys(options))).toBe(expected)
    }
    expect(await outcome).toEqual(new Uint8Array(32).fill(7))
    expect(await status(url)).toBe('ECONNREFUSED')
  })

  test('gives up when nobody comes', async () => {
    await expect(
      deriveSecret(passkeyProvider({ open() {} }), params, { timeoutMs: 50 }),
    ).rejects.toMatchObject({ code: 'timeout' })
  })
})
