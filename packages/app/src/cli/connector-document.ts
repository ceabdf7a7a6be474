import { createReadStream } from 'node:fs'
import { basename, dirname } from 'node:path'
import {
  type ConnectorService,
  type DocumentSource,
  MAX_DOCUMENT_BYTES,
  type OperationChanges,
} from '@keywick/connectors'
import { errorMessage, plural, printable, readUpTo } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import { proposeFields } from './connector-rules.js'
import type { CommandContext } from './context.js'
import { JSON_OPTION, notice, print } from './output.js'

const MAX_LISTED = 50

interface Flags {
  json?: boolean
  only?: string[]
}

export async function sourceOf(argument: string): Promise<DocumentSource> {
  if (/^\s*https?:\/\//i.test(argument)) return { url: argument }
  const isStdin = argument === '-'
  const name = isStdin ? 'Standard input' : basename(argument)
  const stream = isStdin ? process.stdin : createReadStream(argument)
  const bytes = await readUpTo(stream, MAX_DOCUMENT_BYTES).catch((error) => {
    throw new AppError('invalid_argument', `Cannot read ${argument}: ${errorMessage(error)}.`)
  })
  if (bytes) return { name, bytes, folder: isStdin ? undefined : dirname(argument) }
  throw new AppError('invalid_argument', `${name} is larger than the limit of 32 MiB.`)
}

/** Reads that are on, although their names say that they do more or show too much. */
const cautionsOf = (connectors: ConnectorService, id: string) =>
  connectors
    .operations(id)
    .flatMap(({ operation: { key, route, caution }, state }) =>
      state === 'on' && caution ? { operation: key, route, caution } : [],
    )

export function printChanges({ added, changed, removed }: OperationChanges): void {
  const renamed = changed.map(({ key, was }) => (was ? `${key} (was ${was})` : key))
  for (const [title, keys] of Object.entries({
    Added: added,
    Changed: renamed,
    Removed: removed,
  })) {
    if (keys.length === 0) continue
    const more = keys.length > MAX_LISTED ? ` and ${keys.length - MAX_LISTED} more` : ''
    print(printable(`${title.padEnd(8)}  ${keys.slice(0, MAX_LISTED).join(', ')}${more}`))
  }
}

export function addDocumentCommand(connector: Command, context: CommandContext): void {
  connector
    .command('document <id> [source]')
    .description(
      'import a document from a file, a URL or - (stdin), and list what changed or is unsupported',
    )
    .option(
      '--only <tags or paths>',
      'take only these, such as billing,/users; repeats',
      (value: string, earlier: string[] = []) => [...earlier, ...value.split(',').filter(Boolean)],
    )
    .option(...JSON_OPTION)
    .action(async (id: string, source: string | undefined, flags: Flags) => {
      const { connectors, configs } = await context.services()
      const { owner } = connectors.get(id)
      const stored = () => configs.list(owner).filter(({ isSet }) => isSet)
      const before = stored().map(({ key }) => key)
      if (flags.only && source === undefined)
        throw new AppError('invalid_argument', '--only needs a file or a URL to import.')
      const { label, document, changes } =
        source === undefined
          ? { ...connectors.get(id), changes: undefined }
          : await connectors.setDocument(id, await sourceOf(source), { only: flags.only })
      if (!document) {
        throw new AppError(
          'invalid_argument',
          `"${label}" has no document. Name a file or a URL to import one.`,
        )
      }
      await connectors.loadDocuments(id)
      const unsupported = connectors.documentNotes(id)
      const cautions = cautionsOf(connectors, id)
      const { title, server, operations } = document
      if (changes)
        await context.record(
          `Imported ${plural(operations, 'operation')} into "${label}" from ${document.source}.`,
        )
      proposeFields(connectors.get(id))
      for (const { key, value } of stored())
        if (!before.includes(key)) notice(printable(`From the document: ${key}=${value}`))
      if (flags.json) {
        const summary = { title, source: document.source, server, operations, unsupported }
        return print(JSON.stringify({ ...summary, ...changes, cautions }, null, 2))
      }
      print(printable(`${title}: ${plural(operations, 'operation')}, from ${document.source}`))
      if (changes) printChanges(changes)
      for (const { where, problem, skipped } of unsupported)
        print(printable(`${skipped ? 'Left out' : 'In part '}  ${where}: ${problem}`))
      for (const { operation, route, caution } of cautions)
        print(printable(`Caution   ${operation} (${route}) is on. ${caution}`))
      if (cautions.length > 0) notice(`To switch one off: connector disable ${id} <operation>`)
      if (connectors.missing(id).includes('base_url'))
        notice(`"${label}" still needs base_url.${server ? ` The document names ${server}` : ''}`)
    })
}
