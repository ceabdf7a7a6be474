import { tokenizeArgs } from '@keywick/support'
import { invalidArgument } from '../core/errors.js'
import { FLAGS, type FlagName, type Flags, readFlag } from './flags.js'
import type { Invocation } from './invocation.js'

export interface Command {
  name: string
  /** `<required>` and `[optional]`; `...` repeats. */
  operands?: string[]
  summary: string
  flags: FlagName[]
  required?: FlagName[]
  /** It handles a seed or a share, and so refuses to run while the network is up. */
  offline?: true
  load(): Promise<(invocation: Invocation) => Promise<void>>
}

const RECOVERING: FlagName[] = ['passphrase', 'fingerprint']
const derive = (type: 'openpgp' | 'ssh' | 'age' | 'wallet') => async () =>
  (await import('./derive.js')).deriveOne(type)

export const COMMANDS: Command[] = [
  {
    name: 'mnemonic generate',
    summary: 'Print a new mnemonic',
    flags: ['words', 'dice', 'cards', 'passphrase', 'encrypt-to-self'],
    offline: true,
    load: async () => (await import('./generate.js')).generate,
  },
  {
    name: 'recover mnemonic',
    summary: 'Run the agent from a mnemonic',
    flags: RECOVERING,
    offline: true,
    load: async () => (await import('./recover.js')).recoverMnemonic,
  },
  {
    name: 'recover shard',
    operands: ['[shard-file]', '[key-file...]'],
    summary: "Run the agent from holders' cards or key files",
    flags: RECOVERING,
    offline: true,
    load: async () => (await import('./shards.js')).recoverShard,
  },
  {
    name: 'recover remote-shard',
    operands: ['[shard-file]'],
    summary: 'Run the agent from shares that holders send',
    flags: RECOVERING,
    offline: true,
    load: async () => (await import('./remote.js')).recoverRemote,
  },
  {
    name: 'derive openpgp',
    operands: ['<user-id>'],
    summary: 'Print an OpenPGP key',
    flags: ['account', 'public', 'expire'],
    load: derive('openpgp'),
  },
  {
    name: 'derive ssh',
    summary: 'Print an OpenSSH key',
    flags: ['account', 'public', 'comment'],
    load: derive('ssh'),
  },
  {
    name: 'derive age',
    summary: 'Print an age identity',
    flags: ['account', 'public'],
    load: derive('age'),
  },
  {
    name: 'derive wallet',
    summary: "Print a wallet account's extended key",
    flags: ['account', 'public', 'coin', 'descriptor'],
    load: derive('wallet'),
  },
  {
    name: 'derive all',
    operands: ['<config-file>'],
    summary: 'Save every key that a config file lists',
    flags: ['output-dir', 'public', 'force'],
    required: ['output-dir'],
    load: async () => (await import('./derive.js')).deriveAll,
  },
  {
    name: 'provision openpgp-card',
    summary: 'Erase a card and load an OpenPGP key onto it',
    flags: ['account'],
    load: async () => (await import('./cards.js')).provisionFromAgent,
  },
  {
    name: 'wizard generate-shard-secret',
    summary: 'Make a new seed and split it among holders',
    flags: ['threshold', 'max', 'keys-per-shard', 'key-dir', 'card-holders', 'output'],
    required: ['threshold', 'max'],
    offline: true,
    load: async () => (await import('./wizard.js')).wizard,
  },
  {
    name: 'shard split',
    operands: ['<certificate-file...>'],
    summary: "Split a mnemonic among holders' own keys",
    flags: ['threshold', 'output'],
    required: ['threshold'],
    offline: true,
    load: async () => (await import('./shards.js')).split,
  },
  {
    name: 'shard transport',
    operands: ['<shard-file>', '[key-file]'],
    summary: 'Send your share to a remote recovery',
    flags: [],
    offline: true,
    load: async () => (await import('./remote.js')).transport,
  },
]

export const commandsIn = (group?: string) =>
  COMMANDS.filter(({ name }) => !group || name.startsWith(`${group} `))

/** Reads and checks the arguments, never repeating one: it could be a mnemonic put in the wrong place. */
export function parseCommandLine(argv: readonly string[], program: string) {
  const { options, words } = tokenizeArgs(argv, FLAGS)
  const flags: Flags = words[0] === 'help' && words.shift() ? { help: true } : {}
  const command = COMMANDS.find(({ name }) => name === `${words[0]} ${words[1]}`)
  const operands = words.slice(2)
  const refuse = (problem: string) =>
    invalidArgument(`${problem} See: ${program}${command ? ` ${command.name}` : ''} --help`)
  const asksHelp = flags.help || options.some(({ name }) => name === 'help')
  if (!command && words.length > 0) {
    const choices = commandsIn(words[0]).map(({ name }) => name.split(' ')[1])
    if (choices.length === 0) throw refuse('There is no such command.')
    if (!asksHelp) throw refuse(`After "${words[0]}" comes one of: ${choices.join(', ')}.`)
  }
  for (const token of options) {
    const name = [...(command?.flags ?? []), 'help' as const, 'version' as const].find(
      (known) => known === token.name,
    )
    if (!name) throw refuse(`Unknown option ${token.rawName}.`)
    // In `--comment --public` the value was forgotten, and going on would print the secret key.
    const forgotten = !token.inlineValue && /^-\D/.test(token.value ?? '')
    Object.assign(flags, { [name]: readFlag(name, forgotten ? undefined : token.value) })
  }
  if (command && !flags.help && !flags.version) {
    const { operands: expected = [], required = [] } = command
    const missing = [
      ...expected.slice(operands.length).filter((name) => name.startsWith('<')),
      ...required.filter((name) => flags[name] === undefined).map((name) => `--${name}`),
    ]
    if (missing.length > 0) throw refuse(`Give ${missing.join(' and ')}.`)
    if (operands.length > expected.length && !expected.at(-1)?.includes('...'))
      throw refuse(
        'There are too many arguments. Quote one that has spaces; secrets are never arguments.',
      )
  }
  return { words, command, flags, operands }
}
