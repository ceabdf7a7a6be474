import { expect, test } from 'vitest'
import { Log } from '../src/stdio/log.js'

test("nothing cuts into a child's line, where it would hide a secret from redaction", () => {
  const log = new Log()
  const [old, current] = [log.writer(), log.writer()]
  current('\u001b[31mkey sk-liv')
  old('bye\n')
  log.add('a banner')
  current('e-123\u001b[0m\r\n')
  expect(log.last(5)).toBe('bye\na banner\nkey sk-live-123')
})
