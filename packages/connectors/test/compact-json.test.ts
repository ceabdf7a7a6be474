import { expect, test } from 'vitest'
import { compactJson } from '../src/http/compact-json.js'

function reference(text) {
  try {
    return JSON.stringify(JSON.parse(text))
  } catch {
    return undefined
  }
}

test('every byte is judged as the parser judges it, wherever it stands in a string', () => {
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code))
  const parts = [...ascii, ...ascii.map((each) => `\\${each}`), '\\u0041', 'é', 'Ü"', '¢\n', '語\\']
  const wrong = []
  for (const part of parts)
    for (let before = 0; before < 9; before++)
      for (const after of ['"]', 'a"]', '!#]a[^"]', 'aaaaaaaa']) {
        const text = `["${'a'.repeat(before)}${part}${after}`
        if (compactJson(text, Buffer.from(text)) !== reference(text)) wrong.push(text)
      }
  expect(wrong).toEqual([])
})
