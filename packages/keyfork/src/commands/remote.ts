import { print } from '@keywick/support'
import encodeQR from 'qr'
import { CodeReader, codeAsText, codeAsWords } from '../shards/codes.js'
import { ShareCollector } from '../shards/collector.js'
import {
  answerShareRequest,
  REPLY_BYTES,
  REQUEST_BYTES,
  requestShare,
} from '../shards/transport.js'
import type { Dialogue } from './dialogue.js'
import type { Invocation } from './invocation.js'
import { runAgent } from './recover.js'
import { gatherMnemonic, readShardFile, sharesFromKeyFile, sharesFromNextHolder } from './shards.js'

const BLOCKS = ' ▄▀█'

/** Two rows of modules to a line. A scanner needs dark on light, whatever the terminal's theme. */
function drawQr(text: string): string {
  const rows = encodeQR(text, 'raw', { ecc: 'low', border: 4 })
  const lines = rows.flatMap((row, y) =>
    y % 2
      ? []
      : row.map((dark, x) => BLOCKS[2 * Number(dark) + Number(rows[y + 1]?.[x] ?? false)]).join(''),
  )
  return lines
    .map((line) => (process.stderr.isTTY ? `\x1b[30;107m${line}\x1b[0m\n` : `${line}\n`))
    .join('')
}

/** Only the words go to stdout, so that they can be saved or piped. */
async function showCode(code: Uint8Array): Promise<void> {
  await print(codeAsWords(code))
  process.stderr.write(drawQr(codeAsText(code)))
}

async function askCode(dialogue: Dialogue, name: string, length: number): Promise<Buffer> {
  const reader = new CodeReader(length)
  dialogue.say(`Type the ${reader.lineCount} lines of the ${name}, or scan its QR code.`)
  while (reader.nextLine) {
    const line = await dialogue.line(`Line ${reader.nextLine}`)
    try {
      reader.feed(line)
    } catch (error) {
      dialogue.warnOrThrow(error)
    }
  }
  return reader.code
}

export async function recoverRemote(invocation: Invocation): Promise<void> {
  const {
    dialogue,
    program,
    operands: [path],
  } = invocation
  const collector = new ShareCollector(path === undefined ? {} : await readShardFile(path))
  let exchange: ReturnType<typeof requestShare> | undefined
  const turn = async () => {
    // A request stands until it is answered, so that a garbled reply can simply be entered again.
    if (!exchange) {
      exchange = requestShare()
      dialogue.say(`Give this request to the next holder, who runs "${program} shard transport":`)
      await showCode(exchange.request)
    }
    const share = exchange.open(await askCode(dialogue, 'reply', REPLY_BYTES))
    exchange = undefined
    return [share]
  }
  await runAgent(invocation, () => gatherMnemonic(dialogue, collector, turn))
}

export async function transport({
  dialogue,
  operands: [path = '', keyFile],
}: Invocation): Promise<void> {
  const file = await readShardFile(path)
  dialogue.say('Whoever made the request gets your share. Be sure whose it is.')
  const request = await askCode(dialogue, 'request', REQUEST_BYTES)
  if (dialogue.interactive) {
    dialogue.say(
      `Check these words with them, by voice or in person:\n${codeAsWords(request).trimEnd()}`,
    )
    await dialogue.confirm('send', 'Your share was not opened.')
  }
  const [share] = await (keyFile === undefined
    ? dialogue.untilRight(() => sharesFromNextHolder(dialogue, file))
    : sharesFromKeyFile(dialogue, file, keyFile))
  dialogue.writer.close()
  dialogue.say(`Give them this reply. It holds share ${share.index}, and only they can read it:`)
  await showCode(answerShareRequest(request, share))
}
