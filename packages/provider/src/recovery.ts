import { argonParts, enrollText, firstAccepted } from './argon.js'
import { ProviderError } from './errors.js'
import type { Provider } from './provider.js'
import { withTypedSecret } from './typed-secret.js'

const ALPHABET = 'ABCDEFGHJKMNPQRSTUVWXYZ23456789'
const LENGTH = 42

async function newCode(): Promise<string> {
  const { randomInt } = await import('node:crypto')
  return Array.from({ length: LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join('')
}

/** Also drops the typographic dashes and invisible marks that documents add to a pasted code. */
function normalise(typed: string): string {
  const code = typed
    .normalize('NFKC')
    .replace(/[\s\p{Pd}\p{Cf}\u2212]/gu, '')
    .toUpperCase()
  const stray = [...code].findIndex((char) => !ALPHABET.includes(char))
  if (code.length !== LENGTH) {
    const message = `A recovery code has ${LENGTH} characters, and this has ${code.length}.`
    throw new ProviderError('wrong_secret', message)
  }
  if (stray >= 0) {
    const message = `Check group ${Math.floor(stray / 6) + 1}: a code has only letters and digits, and no I, L, O, 0 or 1.`
    throw new ProviderError('wrong_secret', message)
  }
  return code
}

/** A random code of 42 characters, shown once to be kept on paper. */
export function recoveryProvider(): Provider {
  return {
    type: 'recovery',
    description: 'A code to print or write down',
    ...argonParts,
    async enroll(context) {
      const code = await newCode()
      const reveal = { label: 'Recovery code', value: code.replace(/.{6}(?=.)/g, '$&-') }
      return { ...(await enrollText(code, context.options)), reveal }
    },
    derive: (params, context) =>
      withTypedSecret(context, 'Recovery code', async (typed) => {
        const secret = await firstAccepted([normalise(typed)], params, context)
        if (!secret) throw new ProviderError('wrong_secret', 'Wrong recovery code.')
        return secret
      }),
  }
}
