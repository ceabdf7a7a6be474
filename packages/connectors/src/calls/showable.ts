import { isDeepStrictEqual } from 'node:util'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import { prepareInput } from './input.js'
import type { Scrubber } from './scrubber.js'
import { validateInput } from './validate.js'

const MAX_INPUT_LENGTH = 100_000

/**
 * A request keeps one copy of its input, the audit log's: that is shown, and that is run. So the copy
 * must mean the same as what was sent, which it does not if a part was omitted or redacted.
 */
export async function checkShowable(
  operation: Operation,
  config: Readonly<Record<string, unknown>>,
  input: { value: unknown; storedJson: string; validated: unknown },
  scrubber: Scrubber,
): Promise<void> {
  if (input.storedJson.length > MAX_INPUT_LENGTH) {
    throw new ConnectorError(
      'too_large',
      `An admin must read this input before it runs, so it can have at most ${MAX_INPUT_LENGTH} characters.`,
    )
  }
  const meansTheSame = async () => {
    const again = prepareInput(JSON.parse(input.storedJson), operation, config, scrubber)
    if (isDeepStrictEqual(again.value, input.value)) return true
    return isDeepStrictEqual(await validateInput(operation, config, again), input.validated)
  }
  if (await meansTheSame().catch(() => false)) return
  throw new ConnectorError(
    'invalid_input',
    'This call needs approval, but its input cannot be shown to an admin as it is. Leave out fields that the schema does not list, and keep secrets in their own fields.',
  )
}
