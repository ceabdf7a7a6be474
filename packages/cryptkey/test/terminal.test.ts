import { missing } from '@keywick/testkit/needs'
import { openTerminal } from '@keywick/testkit/terminal'
import { describe, expect, test } from 'vitest'
import { deriveKey } from '../src/index.js'
import { BIN, CHEAP_FLAGS, hex, mixed, workspace } from './setup.js'

const cryptkey = `"${process.execPath}" "${BIN}"`
const { words, paper, spare } = mixed.typed

/** Waits for each text in turn, then types its answer. */
async function converse(terminal, steps) {
  for (const [text, answer] of steps) {
    await terminal.see(text)
    terminal.type(answer)
  }
}

describe.skipIf(missing('tmux'))('on a terminal', () => {
  test('derive forgives a typo and takes Esc, with stdout piped', async () => {
    const terminal = openTerminal(`${cryptkey} derive mixed | tr a-f A-F`, workspace().env)
    await converse(terminal, [
      ['(words): Passphrase (esc to skip)', 'typo\r'],
      ['2 tries left', `${words.normalize('NFD')}\r`],
      ['(paper): Recovery code', '\x1b'],
      ['(spare): Passphrase', `${spare}\r`],
    ])
    expect(await terminal.ended()).toEqual({ code: 0, restored: true })
    expect(terminal.screen()).toContain(
      `✓ passphrase (words)\n– recovery (paper): skipped\n✓ passphrase (spare)\n${mixed.outputs.default.toUpperCase()}`,
    )
  })

  test('Ctrl+C ends derive with 130, and restores the terminal', async () => {
    const terminal = openTerminal(`${cryptkey} derive mixed`, workspace().env)
    await converse(terminal, [['Passphrase', 'abc\x03']])
    expect(await terminal.ended()).toEqual({ code: 130, restored: true })
  })

  test('guided init, with a provider that fails and is left out', async () => {
    const { env, store } = workspace()
    const terminal = openTerminal(`${cryptkey} init ${CHEAP_FLAGS.join(' ')}`, env)
    await converse(terminal, [
      ['Add 2 more', '\r1\rmind\r\r'],
      ['Add 1 more', '\r2\r\r\r'],
      ['Any 2 of 2', '\r8\r\r'],
      ['Any 2 of 3', '4\r'],
      ['New passphrase', 'open sesame\r'],
      ['The same again', 'open sesame\r'],
      ['written down', 'ABCDEF\r'],
    ])
    const [code] = /(\w{6}-){6}\w{6}/.exec(terminal.screen())
    await converse(terminal, [
      ['not the same', `${code.toLowerCase().replaceAll('-', ' ')}\r`],
      ['did not work', '2\r'],
    ])
    expect(await terminal.ended()).toEqual({ code: 0, restored: true })
    expect(terminal.screen()).not.toContain('sesame')
    const given = { mind: { passphrase: 'open sesame' }, 'recovery-1': { passphrase: code } }
    expect(await deriveKey(await store.load('default'), { given })).toHaveLength(32)
  })

  test('guided rekey, in plain mode', async () => {
    const { env, store } = workspace()
    const terminal = openTerminal(`${cryptkey} rekey mixed --no-tui`, env)
    await converse(terminal, [
      ['Any 2 of 3', '2\r'],
      ['Remove which', '1\r'],
      ['Any 2 of 2', 'continue\r'],
      ['(words): Passphrase', '\r'],
      ['Recovery code', `${paper}\r`],
      ['(spare): Passphrase', `${spare}\r`],
    ])
    expect(await terminal.ended()).toEqual({ code: 0, restored: true })
    const profile = await store.load('mixed')
    expect(profile.providers).toHaveLength(2)
    const given = { paper: { passphrase: paper }, spare: { passphrase: spare } }
    expect(hex(await deriveKey(profile, { given }))).toBe(mixed.outputs.default)
  })

  test('a passkey shows its address and a countdown, and Esc leaves nothing behind', async () => {
    const { env, store } = workspace()
    const terminal = openTerminal(`${cryptkey} init -a passkey -a recovery`, env)
    await converse(terminal, [[/localhost:\d+\/\S+\n.*waiting for the browser 1\d\ds/, '\x1b']])
    expect(await terminal.ended()).toEqual({ code: 1, restored: true })
    expect(await store.exists('default')).toBe(false)
  })
})
