import { makeCertificates, serveMutualTls } from '@keywick/testkit/certificates'
import { missing } from '@keywick/testkit/needs'
import { freePort } from '@keywick/testkit/ports'
import { startProxy } from '@keywick/testkit/tinyproxy'
import { serveUpstream } from '@keywick/testkit/upstream'
import { describe, expect, onTestFinished, test } from 'vitest'
import { Upstream } from '../src/index.js'

function reader(env) {
  const upstream = new Upstream({ env })
  onTestFinished(() => upstream.close())
  return (url, options?) =>
    upstream.fetch(url, {}, options).then((response) => response.text(), String)
}

const sayWho = ({ socket }, response) => response.end(socket.getPeerCertificate().subject.CN)

describe.skipIf(missing('openssl'))('over TLS', () => {
  test('a private CA and a client certificate are used, and their lack is explained', async () => {
    const made = makeCertificates()
    const origin = await serveMutualTls(made, sayWho)
    const read = reader({})
    expect(await read(origin, { tls: { ca: made.ca, ...made.client } })).toBe('client')
    expect(await read(origin)).toContain('ca_certificate')
    expect(await read(origin, { tls: { ca: made.ca } })).toContain('client_certificate')
    const mismatched = { cert: made.client.cert, key: made.server.key }
    expect(await read(origin, { tls: mismatched })).toContain('key cannot be used')
  })
})

describe.skipIf(missing('tinyproxy', 'tinyproxy-bin') || missing('openssl'))('with a proxy', () => {
  test('plain requests are forwarded and TLS is tunnelled, but only when it is turned on', async () => {
    const proxy = await startProxy()
    const made = makeCertificates()
    const secure = await serveMutualTls(made, sayWho)
    const plain = await serveUpstream(({ headers }, response) =>
      response.end(`${headers.via ? 'proxied' : 'direct'} ${headers['proxy-authorization']}`),
    )
    const variables = { HTTP_PROXY: proxy.url, https_proxy: proxy.url }
    const on = { ...variables, NODE_USE_ENV_PROXY: '1' }
    expect(await reader(variables)(plain)).toBe('direct undefined')
    expect(await reader({ ...on, NO_PROXY: '127.0.0.0/8' })(plain)).toBe('direct undefined')
    expect(await reader(on)(`${plain}/a`)).toBe('proxied undefined')
    expect(await reader(on)(secure, { tls: { ca: made.ca, ...made.client } })).toBe('client')
    await expect.poll(proxy.requests).toEqual([`GET ${plain}/a`, `CONNECT ${new URL(secure).host}`])

    const wrong = reader({ NODE_USE_ENV_PROXY: '1', HTTP_PROXY: proxy.url.replace('open', 'shut') })
    const refusal = await wrong(secure)
    expect(refusal).toMatch(/40[17].*through the proxy in HTTP_PROXY/)
    expect(refusal).not.toContain('sesame')
  })
})

test('a failed direct connection says how to turn the proxy on', async () => {
  const closed = `http://127.0.0.1:${await freePort()}`
  const HTTP_PROXY = 'robot:open-sesame@127.0.0.1:3128'
  expect(await reader({ HTTP_PROXY })(closed)).toMatch(/ECONNREFUSED.*NODE_USE_ENV_PROXY=1[^@]*$/)
  expect(await reader({})(closed)).not.toContain('PROXY')
  const unusable = { HTTP_PROXY: 'ftp://robot:open-sesame@x', NODE_USE_ENV_PROXY: '1' }
  expect(await reader(unusable)(closed)).toMatch(/HTTP_PROXY is not valid[^@]*$/)
})

test.each([
  ['*', 'https://a.example', false],
  ['example.com', 'https://api.example.com', false],
  ['.Example.com', 'https://example.com', false],
  ['*.example.com', 'https://api.example.com.', false],
  ['example.com', 'https://badexample.com', true],
  ['x, example.com:8443', 'https://example.com:8443', false],
  ['example.com:8443', 'https://example.com', true],
  ['10.0.0.0/8', 'http://10.1.2.3', false],
  ['10.0.0.0/8', 'http://11.1.2.3', true],
  ['10.0.0.1-10.0.0.9', 'http://10.0.0.5', false],
  ['::1 10.0.0.0/99', 'http://[::1]:8080', false],
])('with NO_PROXY=%s, %s goes through the proxy: %s', (NO_PROXY, url, isProxied) => {
  const env = { NODE_USE_ENV_PROXY: '1', HTTP_PROXY: 'proxy.example:3128', NO_PROXY }
  expect(new Upstream({ env }).isProxied(new URL(url))).toBe(isProxied)
})
