import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { type DocumentSource, MAX_DOCUMENT_BYTES } from '@keywick/connectors'
import { errorMessage, plural, printable, readUpTo } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import { proposeFields } from './connector-rules.js'
import type { CommandContext } from './context.js'
import { JSON_OPTION, notice, print } from './output.js'

async function sourceOf(argument: string): Promise<DocumentSource> {
  if (/^\s*https?:\/\//i.test(argument)) return { url: argument }
  const isStdin = argument === '-'
  const name = isStdin ? 'Standard input' : basename(argument)
  const stream = isStdin ? process.stdin : createReadStream(argument)
  const bytes = await readUpTo(stream, MAX_DOCUMENT_BYTES).catch((error) => {
    throw new AppError('invalid_argument', `Cannot read ${argument}: ${errorMessage(error)}.`)
  })
  if (bytes) return { name, bytes }
  throw new AppError('invalid_argument', `${name} is larger than the limit of 32 MiB.`)
}

export function addDocumentCommand(connector: Command, context: CommandContext): void {
  connector
    .command('document <id> [source]')
    .description(
      'import an OpenAPI document from a file, a URL or - (stdin), and list what is unsupported',
    )
    .option(...JSON_OPTION)
    .action(async (id: string, source: string | undefined, flags: { json?: boolean }) => {
      const { connectors } = await context.services()
      const { label, document } =
        source === undefined
          ? connectors.get(id)
          : await connectors.setDocument(id, await sourceOf(source))
      if (!document) {
        throw new AppError(
          'invalid_argument',
          `"${label}" has no document. Name a file or a URL to import one.`,
        )
      }
      await connectors.loadDocuments(id)
      const unsupported = connectors.documentNotes(id)
      const { title, server, operations } = document
      if (source !== undefined)
        await context.record(
          `Imported ${plural(operations, 'operation')} into "${label}" from ${document.source}.`,
        )
      proposeFields(connectors.get(id))
      if (flags.json)
        return print(
          JSON.stringify(
            { title, source: document.source, server, operations, unsupported },
            null,
            2,
          ),
        )
      print(printable(`${title}: ${plural(operations, 'operation')}, from ${document.source}`))
      for (const { where, problem, skipped } of unsupported)
        print(printable(`${skipped ? 'Left out' : 'In part '}  ${where}: ${problem}`))
      if (connectors.missing(id).includes('base_url'))
        notice(`"${label}" still needs base_url.${server ? ` The document names ${server}` : ''}`)
    })
}
