import { createHash, timingSafeEqual } from 'node:crypto'
import { errorMessage } from '@keywick/support'
import type { Choice, ProviderContext } from './context.js'
import { ProviderError } from './errors.js'
import { hexParam, newSalt, type Params, textParam } from './params.js'
import type { Enrollment, Inspection, Provider } from './provider.js'
import { AgentClient, type AgentKey } from './ssh/agent-client.js'
import { derivedKey, expand } from './ssh/key-material.js'

const WINDOWS_AGENT = '\\\\.\\pipe\\openssh-ssh-agent'

const isUsable = (key: AgentKey) => key.type === 'ssh-ed25519'
const describe = (key: AgentKey) => `${key.fingerprint} ${key.comment}`.trim()

function findKey(keys: AgentKey[], fingerprint: string): AgentKey {
  const key = keys.find((candidate) => candidate.fingerprint === fingerprint)
  if (key) return key
  const message = `The SSH agent does not hold the Ed25519 key ${fingerprint}. Add it with ssh-add.`
  throw new ProviderError('unavailable', message)
}

async function chooseKey(keys: AgentKey[], context: ProviderContext): Promise<AgentKey> {
  const { fingerprint } = context.given
  const offered = fingerprint ? [findKey(keys, fingerprint)] : keys
  const [first] = offered
  if (!first) {
    throw new ProviderError(
      'unavailable',
      'The SSH agent holds no Ed25519 key. Add one with ssh-add.',
    )
  }
  const choices: Choice<AgentKey>[] = []
  for (const key of offered) {
    if (!(await context.target?.derivesSshKey(key)))
      choices.push({ label: describe(key), value: key })
  }
  if (choices.length === 0) throw derivedKey(first.fingerprint)
  return context.choose('Which key', choices)
}

async function secretOf(agent: AgentClient, key: AgentKey, params: Params): Promise<Uint8Array> {
  const salt = hexParam(params, 'salt')
  const challenge = createHash('sha256')
    .update(salt)
    .update(`${key.fingerprint}cryptkey-sshagent-challenge`)
  const signature = await agent.sign(key, challenge.digest())
  if (signature.length !== 64) {
    throw new ProviderError('failed', 'The SSH agent did not return an Ed25519 signature.')
  }
  const secret = expand(signature, salt, 'cryptkey-sshagent-provider')
  signature.fill(0)
  return secret
}

async function enrollKey(agent: AgentClient, key: AgentKey): Promise<Enrollment> {
  const params = { salt: newSalt(), fingerprint: key.fingerprint }
  const secret = await secretOf(agent, key, params)
  // Some agents add randomness to Ed25519, and such a share could never be opened again.
  const again = await secretOf(agent, key, params)
  const repeats = timingSafeEqual(secret, again)
  again.fill(0)
  if (repeats) return { params, secret }
  throw new ProviderError(
    'unsupported',
    'This agent signs differently each time. Use another agent.',
  )
}

/** Stops signing at the first key that works, since an agent may ask its owner each time. */
async function inspect(agent: AgentClient): Promise<Inspection> {
  const inspection: Inspection = { available: false, findings: [] }
  for (const key of await agent.keys()) {
    let problem = isUsable(key) ? '' : ' (not Ed25519)'
    if (!problem && !inspection.available) {
      problem = await enrollKey(agent, key).then(
        () => '',
        (error) => `: ${errorMessage(error)}`,
      )
      inspection.available = !problem
    }
    inspection.findings.push(describe(key) + problem)
  }
  if (inspection.findings.length > 0) return inspection
  return { available: false, findings: ['The agent holds no key. Add one with ssh-add.'] }
}

/** An Ed25519 key in an SSH agent. `socket` defaults to `SSH_AUTH_SOCK`. */
export function sshAgentProvider({ socket }: { socket?: string } = {}): Provider {
  const agentFor = (signal: AbortSignal) => {
    const path =
      socket || process.env.SSH_AUTH_SOCK || (process.platform === 'win32' && WINDOWS_AGENT)
    if (path) return new AgentClient(path, signal)
    throw new ProviderError(
      'unavailable',
      'SSH_AUTH_SOCK is not set. Start an agent: eval "$(ssh-agent)"',
    )
  }
  return {
    type: 'ssh-agent',
    description: 'An Ed25519 key in your SSH agent',
    timeoutMs: 60_000,
    unattended: () => true,
    checkParams(params) {
      hexParam(params, 'salt')
      textParam(params, 'fingerprint')
    },
    async enroll(context) {
      const agent = agentFor(context.signal)
      const key = await chooseKey((await agent.keys()).filter(isUsable), context)
      context.progress(`Using the key ${describe(key)}`)
      return enrollKey(agent, key)
    },
    async derive(params, context) {
      const agent = agentFor(context.signal)
      const key = findKey((await agent.keys()).filter(isUsable), textParam(params, 'fingerprint'))
      return secretOf(agent, key, params)
    },
    async inspect(signal) {
      try {
        return await inspect(agentFor(signal))
      } catch (error) {
        return { available: false, findings: [errorMessage(error)] }
      }
    },
  }
}
