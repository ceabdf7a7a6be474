import { pcscTransport } from '@keywick/provider-piv/pcsc'
import { agentSource } from '../agent/client.js'
import { OpenPgpCard } from '../card/openpgp-card.js'
import { checkPin, FACTORY_PINS, type Pins } from '../card/provision.js'
import { invalidArgument, KeyforkError } from '../core/errors.js'
import { deriveOpenPgp } from '../keys/openpgp.js'
import type { Dialogue } from './dialogue.js'
import type { Invocation } from './invocation.js'

async function choose(dialogue: Dialogue, cards: OpenPgpCard[]): Promise<OpenPgpCard> {
  const [first] = cards
  if (first && cards.length === 1) return first
  const items = cards.map((card) => ({ label: card.id, value: card }))
  const chosen = await dialogue.writer.select({
    label: 'Which card?',
    items,
    signal: dialogue.signal,
  })
  if (chosen) return chosen
  throw new KeyforkError('cancelled', 'No card was chosen.')
}

/** Runs `work` on an inserted OpenPGP card whose id is not in `used`. With several, it asks which. */
export async function withCard<T>(
  dialogue: Dialogue,
  used: ReadonlySet<string>,
  work: (card: OpenPgpCard) => Promise<T>,
): Promise<T> {
  const transport = pcscTransport()
  const cards: OpenPgpCard[] = []
  let failure: unknown
  try {
    for (const reader of await transport.readers()) {
      try {
        const card = await OpenPgpCard.open(transport, reader, { signal: dialogue.signal })
        if (card) cards.push(card)
      } catch (error) {
        // One busy or broken reader must not hide the card in another.
        failure = error
      }
    }
    const fresh = cards.filter(({ id }) => !used.has(id))
    if (fresh.length > 0) return await work(await choose(dialogue, fresh))
    throw (
      failure ??
      new KeyforkError(
        'card_unusable',
        cards[0]
          ? `Card ${cards[0].id} has had its turn. Insert another.`
          : 'No OpenPGP card was found. Insert one.',
      )
    )
  } finally {
    for (const card of cards) await card.close()
  }
}

/** Only a person's new answer is tried after a wrong PIN, and the last try only with their consent. */
export async function unlockCard(dialogue: Dialogue, card: OpenPgpCard): Promise<void> {
  for (;;) {
    await card.checkCanDecrypt()
    const tries = await card.pinTriesLeft()
    if (tries === 1) {
      const warning = `Card ${card.id} has 1 try left. One more wrong PIN blocks it.`
      if (!dialogue.interactive)
        throw new KeyforkError('card_unusable', `${warning} Enter the PIN on a terminal.`)
      dialogue.writer.warn(warning)
      await dialogue.confirm('try', 'No PIN was sent.')
    }
    try {
      return await card.unlock(
        await dialogue.secret(`PIN of card ${card.id}`, `tries left: ${tries}`),
      )
    } catch (error) {
      if (!dialogue.interactive || !(error instanceof KeyforkError)) throw error
      dialogue.warnOrThrow(error)
    }
  }
}

function askNewPin(dialogue: Dialogue, kind: keyof Pins, label: string): Promise<string> {
  return dialogue.newSecret(label, `${FACTORY_PINS[kind].length} or more characters`, (pin) => {
    checkPin(kind, pin)
    if (pin === FACTORY_PINS[kind])
      throw invalidArgument('That is the factory PIN. Choose another.')
  })
}

/** Erases and loads a card after a typed confirmation, and leaves it unlocked with its new PIN. */
export async function provisionCard(
  dialogue: Dialogue,
  card: OpenPgpCard,
  secretKey: string,
): Promise<void> {
  await card.checkCanProvision()
  dialogue.writer.warn(
    `This erases ${card.hasKeys ? 'THE KEYS and all other' : 'all'} OpenPGP data on card ${card.id}.`,
  )
  await dialogue.confirm(`erase ${card.id.split(':')[1]}`, 'The card was not changed.')
  const pin = await askNewPin(dialogue, 'pin', 'New PIN')
  const adminPin = await askNewPin(dialogue, 'adminPin', 'New admin PIN')
  dialogue.say('Writing the card. Leave it in.')
  await card.provision(secretKey, { pin, adminPin })
  await card.unlock(pin)
}

export async function provisionFromAgent({
  flags: { account },
  dialogue,
  program,
}: Invocation): Promise<void> {
  // A card holds no user ID.
  const key = await deriveOpenPgp(agentSource({ signal: dialogue.signal }), {
    userId: 'keyfork',
    account,
  })
  await withCard(dialogue, new Set(), async (card) => {
    await provisionCard(dialogue, card, key.secret)
    dialogue.say(
      `Card ${card.id} is ready. GnuPG also needs the certificate, from:\n  ${program} derive openpgp --public --account ${account ?? 0} --expire 2y "<user id>"`,
    )
  })
}
