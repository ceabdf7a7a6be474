import { execFile } from 'node:child_process'
import { X509Certificate } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { deriveSecret, enrollSecret } from '@keywick/provider'
import { scriptedInteraction } from '@keywick/provider/conformance'
import { EmulatedCard } from '@keywick/testkit/emulated-card'
import { missing } from '@keywick/testkit/needs'
import { missingPcscd, startPcscd } from '@keywick/testkit/pcscd'
import { certificateFor, EmulatedPivCard } from '@keywick/testkit/piv-card'
import { tempDir } from '@keywick/testkit/temp'
import { describe, expect, test } from 'vitest'
import { pivProvider } from '../src/index.js'
import { pcscTransport, SmartCard } from '../src/pcsc.js'

const given = { pin: '123456' }
const provider = pivProvider()
const failure = (code, message) => ({ code, message: expect.stringMatching(message) })

async function inserted(options) {
  const pcscd = await startPcscd()
  const card = new EmulatedPivCard(options)
  return { pcscd, card, ...(await pcscd.insert(card)) }
}

describe.skipIf(missingPcscd() || missing('yubico-piv-tool'))('behind pcscd', () => {
  function pivTool(reader) {
    const cwd = tempDir()
    const run = async (line) => {
      const args = ['-r', reader, '-s', '9d', '-A', 'ECCP256', ...line.split(' ')]
      return (await promisify(execFile)('yubico-piv-tool', args, { cwd })).stderr
    }
    async function agreesWith(point) {
      writeFileSync(join(cwd, 'cert.pem'), new X509Certificate(certificateFor(point)).toString())
      return run('-a verify-pin -P 123456 -a test-decipher -i cert.pem')
    }
    return { run, agreesWith, read: (name) => readFileSync(join(cwd, name), 'utf8') }
  }

  test('yubico-piv-tool generates a key and agrees a secret, and we use its key', async () => {
    const { reader } = await inserted()
    const tool = pivTool(reader)
    await tool.run('-a generate --touch-policy cached -o public.pem')
    const point = Buffer.from(tool.read('public.pem').replace(/-.*-/g, ''), 'base64').subarray(-65)
    expect(await tool.agreesWith(point)).toContain('Successfully performed ECDH exchange')

    const { secret, params } = await enrollSecret(provider, { given })
    expect(params).toMatchObject({ public_key: point.toString('hex'), touch_policy: 'cached' })
    expect(await deriveSecret(provider, params, { given })).toEqual(secret)
  })

  test('yubico-piv-tool agrees a secret with the key that we generated', async () => {
    const { card, reader } = await inserted({ managementCipher: 'aes192', firmware: [5, 7, 1] })
    card.replyBytes = 40
    const { params } = await enrollSecret(provider, { given })
    const point = Buffer.from(params.public_key, 'hex')
    expect(await pivTool(reader).agreesWith(point)).toContain(
      'Successfully performed ECDH exchange',
    )
  })

  test('yubico-piv-tool shows the certificate of the key that we generated', async () => {
    const { reader } = await inserted()
    const { params } = await enrollSecret(provider, { given })
    const tool = pivTool(reader)
    await tool.run('-a status -o status.txt')
    expect(tool.read('status.txt')).toMatch(/Slot 9d:.*ECCP256.*CN ?= ?cryptkey share/s)
    await tool.run('-a read-certificate -o ours.pem')
    const { publicKey } = new X509Certificate(tool.read('ours.pem'))
    expect(publicKey.export({ type: 'spki', format: 'der' }).toString('hex')).toContain(
      params.public_key,
    )
  })

  test('with two cards the PIN goes to the right one, and is forgotten afterwards', async () => {
    const pcscd = await startPcscd()
    const [other, card] = [new EmulatedPivCard({ serial: 2, pin: '999999' }), new EmulatedPivCard()]
    const { reader } = await pcscd.insert(card, 1)
    const { secret, params } = await enrollSecret(provider, { given })
    await pcscd.insert(other, 0)
    expect(await deriveSecret(provider, params, { given })).toEqual(secret)
    expect(other.pinsSeen).toBe(0)

    const session = await SmartCard.open(pcscTransport(), reader)
    await session.select(Buffer.from('a000000308', 'hex'))
    expect((await session.send({ ins: 0x20, p1: 0, p2: 0x80 })).status).toBe(0x63c3)
    await session.close()
  })

  test('Esc does not wait for the card, and removal in mid-operation is explained', async () => {
    const { card, remove } = await inserted()
    const { params } = await enrollSecret(provider, { given, options: { touch_policy: 'always' } })
    let giveUp
    const onWait = (wait) => {
      card.touch = () =>
        new Promise((resolve) => {
          giveUp = resolve
          wait.skip()
        })
    }
    const interaction = scriptedInteraction([], { onWait })
    await expect(deriveSecret(provider, params, { given, interaction })).rejects.toMatchObject({
      code: 'skipped',
    })
    giveUp(false)
    await expect
      .poll(async () => (await provider.inspect(new AbortController().signal)).available)
      .toBe(true)

    let removal
    card.touch = () => {
      removal = remove()
      return new Promise(() => {})
    }
    await expect(deriveSecret(provider, params, { given })).rejects.toMatchObject(
      failure('failed', /card was removed/),
    )
    await removal
  })

  test('a held card, an empty reader and a stopped service each say what to do', async () => {
    const { pcscd, reader, remove } = await inserted()
    const holder = await pcscTransport().connect(reader)
    const enroll = () => enrollSecret(provider, { given })
    await expect(enroll()).rejects.toMatchObject(failure('unavailable', /gpgconf --kill scdaemon/))
    await holder.close()
    await remove()
    await expect(enroll()).rejects.toMatchObject(failure('unavailable', /No PIV card/))
    await pcscd.stop()
    await expect(enroll()).rejects.toMatchObject(failure('unavailable', /pcscd.socket/))
  })

  test('the transport carries chained commands to a T=0 card of any kind', async () => {
    const lengths = []
    class EchoCard extends EmulatedCard {
      atr = Buffer.from('3b00', 'hex')
      run = ({ data }) => data
      transmit(apdu) {
        lengths.push(apdu.length)
        return super.transmit(apdu)
      }
    }
    const { reader } = await (await startPcscd()).insert(new EchoCard())
    const card = await SmartCard.open(pcscTransport(), reader)
    const data = Buffer.alloc(300, 7)
    expect(await card.run('echo', { ins: 0xda, p1: 0, p2: 0, data, expectsData: true })).toEqual(
      data,
    )
    await card.close()
    expect(lengths).toEqual([5 + 255, 5 + 45, 5])
  })
})
