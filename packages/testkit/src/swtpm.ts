import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, onTestFinished } from 'vitest'
import { missing } from './needs.js'
import { tempDir } from './temp.js'

/** For `describe.skipIf(missingSwtpm())`. */
export const missingSwtpm = (): boolean => missing('swtpm') || missing('tpm2', 'tpm2-tools')

export interface Swtpm {
  /** The value for `CRYPTKEY_TPM`. */
  socket: string
  /** Where `tools` reads and writes its files. */
  dir: string
  /** Runs a tpm2-tools command, such as `getcap`. It hangs while another connection is open. */
  tools(...args: string[]): Promise<string>
  /** Ends it without a TPM2_Shutdown, and starts it again on the same state. */
  cutPower(): Promise<void>
  stop(): Promise<void>
}

/** Runs swtpm on the state in `dir`, and returns the function that pulls its plug. */
async function powerOn(dir: string, socket: string): Promise<() => Promise<void>> {
  const child = spawn(
    'swtpm',
    [
      ...['socket', '--tpm2', '--tpmstate', `dir=${dir}`, '--flags', 'not-need-init,startup-clear'],
      ...['--server', `type=unixio,path=${socket}`, '--ctrl', `type=unixio,path=${socket}.ctrl`],
    ],
    { stdio: 'ignore' },
  )
  const exited = once(child, 'exit')
  const stop = async () => {
    child.kill('SIGKILL')
    await exited
  }
  onTestFinished(stop)
  const accepts = async (path: string) => {
    const probe = connect(path)
    await once(probe, 'connect')
    return probe.destroy().destroyed
  }
  for (const path of [socket, `${socket}.ctrl`]) await expect.poll(() => accepts(path)).toBe(true)
  return stop
}

/** A new software TPM that lives until the running test ends. */
export async function startSwtpm(): Promise<Swtpm> {
  const dir = tempDir()
  const socket = join(dir, 'tpm.sock')
  let stop = await powerOn(dir, socket)
  const env = { ...process.env, TPM2TOOLS_TCTI: `swtpm:path=${socket}` }
  const tools = async (...args: string[]) =>
    (await promisify(execFile)('tpm2', args, { cwd: dir, env })).stdout
  const cutPower = async () => {
    await stop()
    stop = await powerOn(dir, socket)
  }
  return { socket, dir, tools, cutPower, stop: () => stop() }
}

async function setOwnerPassword({ tools }: Swtpm, storageKey: string[]): Promise<void> {
  await tools('createprimary', '-C', 'o', ...storageKey, '-c', 'srk')
  await tools('evictcontrol', '-C', 'o', '-c', 'srk', '0x81000001')
  await tools('flushcontext', '-t')
  await tools('changeauth', '-c', 'owner', 'sesame')
}

/** States in which a machine's TPM is found. Each brings a new one into that state. */
export const TPM_VARIANTS = {
  fresh: async () => {},
  'owner password, RSA storage key': (tpm) => setOwnerPassword(tpm, ['-G', 'rsa2048']),
  'owner password, ECC storage key': (tpm) =>
    setOwnerPassword(tpm, ['-G', 'ecc256:null:aes128cfb', '-a', '0x30472']),
  async 'locked out by power cuts'({ tools, cutPower }) {
    for (let cuts = 0; cuts < 3; cuts++) {
      // Only a cut after the use of a key without noDA counts.
      await tools('createprimary', '-G', 'ecc', '-c', 'other')
      await tools('create', '-C', 'other', '-G', 'hmac')
      await cutPower()
    }
  },
} satisfies Record<string, (tpm: Swtpm) => Promise<void>>
