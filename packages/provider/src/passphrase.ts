import { argonParts, enrollText, firstAccepted } from './argon.js'
import type { ProviderContext } from './context.js'
import { ProviderError } from './errors.js'
import type { Provider } from './provider.js'
import { spellingsOf, TRIES, withTypedSecret } from './typed-secret.js'

async function askNew(context: ProviderContext): Promise<string> {
  for (let left = TRIES; left > 0; left--) {
    const passphrase = await context.askSecret({ label: 'New passphrase' })
    const { describeStrength } = await import('./strength.js')
    context.progress(describeStrength(passphrase))
    if (!context.interactive) return passphrase
    if (passphrase === (await context.askSecret({ label: 'The same again' }))) return passphrase
    context.progress('The two do not match.')
  }
  throw new ProviderError('invalid_option', `The passphrases did not match in ${TRIES} tries.`)
}

/** A passphrase, stretched with Argon2id. It is taken as typed: spaces and letter case count. */
export function passphraseProvider(): Provider {
  return {
    type: 'passphrase',
    description: 'A passphrase that you remember',
    ...argonParts,
    async enroll(context) {
      const passphrase = context.given.passphrase ?? (await askNew(context))
      if (!passphrase) throw new ProviderError('invalid_option', 'The passphrase is empty.')
      return enrollText(passphrase, context.options)
    },
    derive: (params, context) =>
      withTypedSecret(context, 'Passphrase', async (typed) => {
        const secret = await firstAccepted(spellingsOf(typed), params, context)
        if (!secret) throw new ProviderError('wrong_secret', 'Wrong passphrase.')
        return secret
      }),
  }
}
