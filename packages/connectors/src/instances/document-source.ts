import { readFile, realpath, stat } from 'node:fs/promises'
import { join, resolve, sep } from 'node:path'
import { decodeText, errorMessage } from '@keywick/support'
import { ConnectorError } from '../errors.js'

const MAX_NEIGHBOURS = 10_000

/** The largest document that an instance takes. */
export const MAX_DOCUMENT_BYTES = 32 * 1024 * 1024

/**
 * A file's bytes with its name, or an address to fetch once. With `folder`, the JSON and YAML files
 * in and below it that the document refers to are read too.
 */
export type DocumentSource = { bytes: Uint8Array; name: string; folder?: string } | { url: string }

export const refused = (message: string) => new ConnectorError('invalid_document', message)
export const tooLarge = (name: string) => refused(`${name} is larger than the limit of 32 MiB.`)

/** Reads only below the folder, so that a document cannot put the server's files into a schema. */
function neighbourReader(folder: string, spent: number) {
  let files = 0
  let bytes = spent
  return async (path: string): Promise<string | undefined> => {
    if (!/\.(json|ya?ml)$/i.test(path)) return undefined
    const [root, file] = await Promise.all(
      [folder, resolve(folder, path)].map((each) => realpath(each).catch(() => '')),
    )
    if (!file?.startsWith(join(root ?? '', sep))) return undefined
    const found = await stat(file)
    if (!found.isFile()) return undefined
    bytes += found.size
    if (++files > MAX_NEIGHBOURS || bytes > MAX_DOCUMENT_BYTES)
      throw refused(`The document's files are more than ${MAX_NEIGHBOURS}, or more than 32 MiB.`)
    const content = await readFile(file).catch((error) => {
      throw refused(`Cannot read ${path}: ${errorMessage(error)}.`)
    })
    return decodeText(content, path)
  }
}

export async function readSource(
  source: DocumentSource,
  download: (url: string) => Promise<{ name: string; bytes: Uint8Array }>,
) {
  const { name, bytes } = 'url' in source ? await download(source.url) : source
  if (bytes.length > MAX_DOCUMENT_BYTES) throw tooLarge(name)
  const folder = 'url' in source ? undefined : source.folder
  const readNeighbour = folder === undefined ? undefined : neighbourReader(folder, bytes.length)
  return { name: name.slice(0, 300), text: decodeText(bytes, name), readNeighbour }
}
