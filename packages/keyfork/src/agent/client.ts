import { stat } from 'node:fs/promises'
import { connect } from 'node:net'
import { errorCode, isRecord, printable } from '@keywick/support'
import type { ExtendedKey, KeySource } from '../core/derivation.js'
import { KeyforkError } from '../core/errors.js'
import { encodeFrame, IDLE_MS, readFrames } from './frames.js'
import { resolveSocketPath, unusableSocket } from './socket-path.js'

function readKey(reply: Record<string, unknown>): ExtendedKey {
  if (isRecord(reply.error)) {
    throw new KeyforkError(
      'agent_refused',
      `The agent refused: ${printable(String(reply.error.message))}`,
    )
  }
  const malformed = (field: string) =>
    new KeyforkError('invalid_frame', `The agent's reply has no valid ${field}.`)
  const bytes = (field: string, length: number) => {
    const value = Buffer.from(String(reply[field]), 'hex')
    if (value.length !== length) throw malformed(field)
    return Uint8Array.from(value)
  }
  const whole = (field: string) => {
    if (!Number.isInteger(reply[field])) throw malformed(field)
    return Number(reply[field])
  }
  return {
    privateKey: bytes('privateKey', 32),
    publicKey: bytes('publicKey', 33),
    chainCode: bytes('chainCode', 32),
    depth: whole('depth'),
    index: whole('index'),
    parentFingerprint: whole('parentFingerprint'),
    ...('masterFingerprint' in reply && { masterFingerprint: whole('masterFingerprint') }),
  }
}

/** Keys from the running agent. Each request has its own connection, so there is nothing to close. */
export function agentSource({
  socketPath,
  signal,
}: {
  socketPath?: string
  signal?: AbortSignal
} = {}): KeySource {
  return async ({ algorithm, path }) => {
    const address = resolveSocketPath(socketPath)
    // Another user's agent could hand out keys that its owner knows.
    const owner = (await stat(address).catch(() => undefined))?.uid
    if (owner !== undefined && owner !== process.getuid?.())
      throw unusableSocket(address, 'belongs to another user')
    const socket = connect({ path: address, signal })
    socket.setTimeout(IDLE_MS, () => socket.destroy())
    socket.write(encodeFrame({ algorithm, path }))
    let cause: unknown
    try {
      for await (const reply of readFrames(socket)) return readKey(reply)
    } catch (error) {
      signal?.throwIfAborted()
      if (error instanceof KeyforkError) throw error
      cause = error
    }
    throw new KeyforkError(
      'agent_unreachable',
      `No agent answers on ${address} (${errorCode(cause) ?? 'no reply'}).\nStart one with "keyfork recover mnemonic", or set KEYFORKD_SOCKET_PATH.`,
      { cause },
    )
  }
}
