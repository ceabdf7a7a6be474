import { setTimeout as sleep } from 'node:timers/promises'
import { APP, type ConfigService } from '@keywick/configs'
import { errorCode } from '@keywick/support'
import type { Upstream, UpstreamError } from '@keywick/upstream'
import { z } from 'zod'

const TIME_LIMIT_MS = 10_000
const RETRY_AFTER_MS = [1000, 10_000]

const settings = z.object({
  approvalWebhookUrl: z
    .url({ protocol: /^https?$/, error: 'Use an http:// or https:// address' })
    .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'Use an address with no password in it')
    .optional()
    .meta({ secret: true })
    .describe(
      'Gets a JSON POST when a call waits for approval, a credential stops working or a job fails. A chat webhook will do.',
    ),
})

/** Chat services read these three as markup, with which a label could mention everyone. */
const asChatText = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

/** Why the post failed, in words that do not hold the address, which is a secret. */
async function post(upstream: Upstream, url: string, body: string): Promise<string | undefined> {
  try {
    const headers = { 'content-type': 'application/json' }
    const init = { method: 'POST', headers, body, redirect: 'manual' } as const
    const response = await upstream.fetch(url, init, { timeoutMs: TIME_LIMIT_MS })
    await response.body?.cancel()
    return response.ok ? undefined : `HTTP ${response.status}.`
  } catch (error) {
    const { cause, advice = '' } = error as UpstreamError
    return `${errorCode(cause) ?? 'no answer'}. ${advice}`.trim()
  }
}

interface WebhookParts {
  configs: ConfigService
  upstream: Upstream
  reporter(what: string): (error: unknown) => void
}

/** One post. It holds no secret, and no call's input. */
export interface Announcement {
  /** Names it in the log, if it cannot be delivered. */
  subject: string
  event: string
  text: string
  fields: Record<string, unknown>
}

/** Tells admins of what needs them. */
export class Webhook {
  readonly #services: WebhookParts
  readonly #closing = new AbortController()
  readonly #deliveries = new Set<Promise<void>>()

  constructor(services: WebhookParts) {
    this.#services = services
  }

  start(): Promise<void> {
    return this.#services.configs.declare(APP, settings)
  }

  /** Lets the posts in flight finish, and makes no more attempts. */
  async close(): Promise<void> {
    this.#closing.abort()
    await Promise.all(this.#deliveries)
  }

  announce(announcement: Announcement): void {
    const delivery = this.#deliver(announcement)
      .catch(this.#services.reporter('The approval webhook failed.'))
      .finally(() => this.#deliveries.delete(delivery))
    this.#deliveries.add(delivery)
  }

  async #deliver({ subject, event, text, fields }: Announcement): Promise<void> {
    const { configs, upstream } = this.#services
    const address = configs.read(APP, settings).approvalWebhookUrl
    if (!address) return
    const body = JSON.stringify({ event, text: asChatText(text), ...fields })
    let failure = await post(upstream, address, body)
    for (const delay of RETRY_AFTER_MS) {
      if (!failure || !(await sleep(delay, true, this.#closing).catch(() => false))) break
      failure = await post(upstream, address, body)
    }
    if (failure) throw new Error(`${subject} was not announced: ${failure}`)
  }
}
