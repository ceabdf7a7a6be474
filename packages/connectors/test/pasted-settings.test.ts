import { makeCertificates, serveMutualTls } from '@keywick/testkit/certificates'
import { missing } from '@keywick/testkit/needs'
import { describe, expect, test } from 'vitest'
import { httpConnector } from '../src/http.js'
import { startService } from './harness.js'

describe.skipIf(missing('openssl'))('PEM', () => {
  test('is read on one line, out of JSON, indented or among other text', async () => {
    const certificates = makeCertificates()
    const { ca, client } = certificates
    const baseUrl = await serveMutualTls(certificates, (_, response) => response.end('in'))
    const { service, call } = await startService([httpConnector])
    for (const paste of [
      (pem) => pem.replaceAll('\n', ' '),
      (pem) => JSON.stringify(pem.replaceAll('\n', '\r\n')).replaceAll('/', '\\/'),
      (pem) => pem.replace(/^/gm, '    '),
      (pem) => `Bag Attributes\n  friendlyName: x\n${pem}`,
    ]) {
      const settings = {
        baseUrl,
        caCertificate: paste(client.cert + ca),
        clientCertificate: paste(client.cert),
        clientKey: paste(client.cert + client.key),
      }
      await service.update('http', { settings })
      expect(await call('get', { path: '/' })).toMatchObject({ status: 'success' })
    }
  })

  test('is refused when it is damaged, or would leave a key in the clear', async () => {
    const { ca, client } = makeCertificates()
    const { service, call } = await startService([httpConnector])
    const save = (settings) => service.update('http', { settings })
    const cut = (pem) => pem.split('\n').toSpliced(2, 1).join('\n')
    await expect(save({ caCertificate: cut(ca) })).rejects.toThrow('damaged')
    await expect(save({ caCertificate: ca + ca.slice(0, 200) })).rejects.toThrow('damaged')
    await expect(save({ clientKey: cut(client.key) })).rejects.toThrow('damaged')
    await expect(save({ clientCertificate: client.cert + client.key })).rejects.toThrow(
      'client_key',
    )
    await save({ baseUrl: 'https://127.0.0.1:1', clientCertificate: client.cert })
    expect((await call('get', { path: '/' })).error).toMatch(/^(?!Cannot reach).*client_key/)
  })
})

test('a key among the plain headers, and two parameters on one line, get a warning', async () => {
  const { service, configs } = await startService([httpConnector])
  const warningsAfter = async (settings) => {
    await service.update('http', { settings })
    return configs.list(service.get('http').owner).flatMap(({ warning }) => warning ?? [])
  }
  const usual = {
    headers: 'X-Tenant: acme\nX-Auth-Email: a@b.example',
    secretQuery: 'k=Zm9vYmFy==',
  }
  expect(await warningsAfter(usual)).toEqual([])
  for (const name of ['Authorization', 'X-API-Key', 'private-token'])
    expect(await warningsAfter({ headers: `A: 1\n${name}: abcdef123456` })).toEqual([
      expect.stringContaining(`${name} to secret_headers`),
    ])
  expect(await warningsAfter({ headers: '', secretQuery: 'id=abcdef12&key=ghijkl34' })).toEqual([
    expect.stringContaining('a line of its own'),
  ])
})
