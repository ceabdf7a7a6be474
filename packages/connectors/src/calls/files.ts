import { createHash } from 'node:crypto'
import { printable } from '@keywick/support'
import type { ResultFile } from '../call.js'
import type { RemovedFields } from '../guards/removed-fields.js'
import type { Scrubber } from './scrubber.js'

const MAX_FILES = 20
const MAX_BYTES = 5 * 1024 * 1024
const OVER_LIMIT = `A result carries up to ${MAX_FILES} files, of 5 MiB together.`

function mediaType({ type }: Blob, scrubber: Scrubber): string {
  const essence = /^[\w.+-]{1,100}\/[\w.+-]{1,100}/.exec(type)?.[0]
  return essence && scrubber.text(essence) === essence ? essence : 'application/octet-stream'
}

function holdsRemovedField(data: Buffer, removed: RemovedFields | undefined): boolean {
  const text = removed && data.toString()
  return text !== undefined && removed?.fromText(text) !== text
}

/**
 * Reads and scrubs the files of a result, and fills in what stands for each in its JSON. One that
 * cannot go along says why: the operation has run, and the rest of its result still counts.
 */
export async function readFiles(
  found: ReadonlyMap<Blob, object>,
  scrubber: Scrubber,
  removed: RemovedFields | undefined,
): Promise<ResultFile[]> {
  const files: ResultFile[] = []
  let room = MAX_BYTES
  for (const [blob, standIn] of found) {
    const name = blob instanceof File ? printable(scrubber.text(blob.name).slice(0, 200)) : ''
    const facts = {
      name: Buffer.from(name).toString() || undefined,
      type: mediaType(blob, scrubber),
    }
    const fits = blob.size <= room && files.length < MAX_FILES
    const data = fits && scrubber.bytes(Buffer.from(await blob.arrayBuffer()))
    if (!data || holdsRemovedField(data, removed)) {
      const omitted = data ? 'It holds a field that an admin has removed.' : OVER_LIMIT
      Object.assign(standIn, facts, { size: blob.size, omitted })
      continue
    }
    room -= blob.size
    const sha256 = createHash('sha256').update(data).digest('hex')
    Object.assign(standIn, facts, { size: data.length, sha256 })
    files.push({ ...facts, sha256, data })
  }
  return files
}
