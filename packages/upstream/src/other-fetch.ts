import { type Answer, locationToFollow } from './answer.js'
import { Body } from './body.js'
import type { Outgoing } from './outgoing.js'
import type { Transfer } from './transfer.js'

const GLOBAL_DISPATCHER = Symbol.for('undici.globalDispatcher.1')

const isStock = new WeakMap<object, boolean>()

function remembered<Item extends object>(item: Item, test: (item: Item) => boolean): boolean {
  if (!isStock.has(item)) isStock.set(item, test(item))
  return isStock.get(item) === true
}

/** By its source, because a test may have replaced it before this module was loaded. */
const isNodesFetch = (send: typeof fetch) => /internal\/deps\/undici|lazyUndici/.test(String(send))

function isStockAgent(dispatcher: object): boolean {
  const key = Object.getOwnPropertySymbols(dispatcher).find(
    (each) => each.description === 'options',
  )
  const options: object = (key && Reflect.get(dispatcher, key)) ?? {}
  const isUnset = (value: unknown) => value === undefined || value === Number.POSITIVE_INFINITY
  return dispatcher.constructor.name === 'Agent' && Object.values(options).every(isUnset)
}

/** Whether the program has replaced the global `fetch`, or given it a dispatcher of its own. */
export function isGlobalFetchChanged(): boolean {
  const dispatcher: object | undefined = Reflect.get(globalThis, GLOBAL_DISPATCHER)
  if (dispatcher && !remembered(dispatcher, isStockAgent)) return true
  return !remembered(globalThis.fetch, isNodesFetch)
}

async function pump(reader: ReadableStreamDefaultReader<Uint8Array>, body: Body): Promise<void> {
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if (body.push(part.value)) continue
    await new Promise<void>((resolve) => {
      body.resume = resolve
    })
  }
  body.end()
}

/** Sends one request through someone else's `fetch`, within the same limits. */
export function sendThrough(
  send: typeof fetch,
  request: Outgoing,
  init: RequestInit | undefined,
  transfer: Transfer,
): Promise<Answer> {
  const controller = new AbortController()
  let body: Body | undefined
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined

  async function exchange(): Promise<Answer> {
    const response = await send(request.url.href, {
      ...init,
      method: request.method,
      headers: new Headers(request.headers),
      body: request.body ?? undefined,
      redirect: 'manual',
      signal: controller.signal,
    })
    const { status, statusText } = response
    const cookies = response.headers.getSetCookie()
    const headers = { ...Object.fromEntries(response.headers), 'set-cookie': cookies }
    const answer: Answer = { status, statusText, headers }
    answer.location = locationToFollow(request, answer)
    if (response.redirected) answer.url = response.url
    reader = response.body?.getReader()
    if (answer.location !== undefined || transfer.isOver) reader?.cancel().catch(() => {})
    else if (reader) {
      body = new Body(transfer)
      answer.body = body
      pump(reader, body).catch((error) => transfer.abort(transfer.brokenOff(error?.cause ?? error)))
    }
    return answer
  }

  return new Promise((resolve, reject) => {
    transfer.onAbort((reason) => {
      body?.fail(reason)
      reject(reason)
      reader?.cancel(reason).catch(() => {})
      controller.abort(reason)
    })
    exchange().then(resolve, (error) =>
      // "fetch failed" alone tells nobody what to do.
      reject(error instanceof TypeError && error.cause ? transfer.unreachable(error.cause) : error),
    )
  })
}
