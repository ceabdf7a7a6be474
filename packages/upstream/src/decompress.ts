import type { Transform } from 'node:stream'
import zlib from 'node:zlib'
import type { Sink } from './body.js'

const MAX_CODINGS = 3
const LARGE_CHUNKS = { chunkSize: 64 * 1024 }

/** Only newer Node has it. */
const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Transform }

const DECODERS = new Map<string, ((start: Uint8Array) => Transform) | undefined>([
  ['gzip', () => zlib.createGunzip(LARGE_CHUNKS)],
  ['x-gzip', () => zlib.createGunzip(LARGE_CHUNKS)],
  // Some servers leave out the zlib wrapper, which starts with the method 8.
  [
    'deflate',
    ([first = 0]) => ((first & 15) === 8 ? zlib.createInflate() : zlib.createInflateRaw()),
  ],
  ['br', () => zlib.createBrotliDecompress(LARGE_CHUNKS)],
  ['zstd', createZstdDecompress && (() => createZstdDecompress())],
])

export const ACCEPT_ENCODING = 'gzip, deflate, br'

type Resumable = Sink & { resume: () => void }

/** Undoes one coding. The decoder waits for the first byte, as an empty body is not compressed. */
class Decompressor implements Resumable {
  resume: () => void = () => {}
  readonly #create: (start: Uint8Array) => Transform
  readonly #next: Resumable
  readonly #onError: (error: Error) => void
  #decoder: Transform | undefined

  constructor(
    create: (start: Uint8Array) => Transform,
    next: Resumable,
    onError: (error: Error) => void,
  ) {
    this.#create = create
    this.#next = next
    this.#onError = onError
    next.resume = () => this.#decoder?.resume()
  }

  push(chunk: Uint8Array): boolean {
    this.#decoder ??= this.#create(chunk)
      .on('data', (part) => this.#next.push(part) || this.#decoder?.pause())
      .on('drain', () => this.resume())
      .on('end', () => this.#next.end())
      .on('error', this.#onError)
    return this.#decoder.write(chunk)
  }

  end(): void {
    if (this.#decoder) this.#decoder.end()
    else this.#next.end()
  }

  destroy(): void {
    this.#decoder?.destroy()
  }
}

/** The stages between the wire and `body`, first one first. With an unknown coding there are none. */
export function decompressors(
  contentEncoding: string,
  body: Resumable,
  onError: (error: Error) => void,
): Decompressor[] {
  const codings = contentEncoding.toLowerCase().match(/[\w-]+/g) ?? []
  const stages: Decompressor[] = []
  for (const coding of codings.filter((name) => name !== 'identity')) {
    const create = DECODERS.get(coding)
    if (!create) return []
    stages.unshift(new Decompressor(create, stages[0] ?? body, onError))
  }
  if (stages.length > MAX_CODINGS) onError(new Error('it is compressed too many times'))
  return stages
}
