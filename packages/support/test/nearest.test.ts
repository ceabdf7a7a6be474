import { expect, test } from 'vitest'
import { nearest } from '../src/index.js'

test.each([
  ['dry_run', 'dryRun'],
  ['lmiit', 'limit'],
  ['list-issue', 'list_issues'],
  ['ID', 'id'],
  ['ip', undefined],
  ['colour', undefined],
])('the nearest spelling of %s is %s', (word, expected) => {
  expect(nearest(word, ['id', 'limit', 'dryRun', 'list_tissues', 'list_issues'])).toBe(expected)
})
