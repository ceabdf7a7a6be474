import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import type { RequestListener } from 'node:http'
import { createServer } from 'node:https'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { tempDir } from './temp.js'

/** A private authority from OpenSSL, with a certificate for 127.0.0.1 and one for a client. */
export function makeCertificates() {
  const cwd = tempDir()
  const make = (name: string, ...more: string[]) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes']
    const files = ['-keyout', `${name}.key`, '-out', `${name}.pem`, '-subj', `/CN=${name}`]
    execFileSync('openssl', ['req', '-x509', ...key, ...files, ...more], { cwd, stdio: 'ignore' })
    const read = (ending: string) => readFileSync(join(cwd, `${name}.${ending}`), 'utf8')
    return { cert: read('pem'), key: read('key') }
  }
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key']
  return {
    ca: make('ca').cert,
    server: make('server', ...signed, '-addext', 'subjectAltName=IP:127.0.0.1'),
    client: make('client', ...signed),
  }
}

/** Serves HTTPS on loopback, to clients with a certificate only, until the running test ends. */
export async function serveMutualTls(
  { ca, server: own }: ReturnType<typeof makeCertificates>,
  listener: RequestListener,
): Promise<string> {
  const server = createServer({ ...own, ca, requestCert: true }, listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.close().closeAllConnections()
  })
  return `https://127.0.0.1:${(server.address() as AddressInfo).port}`
}
