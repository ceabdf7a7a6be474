import { CodedError, isCodedError } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { countAttempt } from '../attempts.js'
import type { Unsealer } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { safeNext } from '../security.js'
import { badge, notice, time } from '../ui/blocks.js'
import type { AnyVisit } from '../visit.js'

const WINDOW_MS = 15 * 60_000
const MAX_SECRET_LENGTH = 1024
const MAX_BODY_BYTES = 64 * 1024
const POLL_MS = 2000
const STATUS_OF_CODE: Record<string, number> = { throttled: 429, busy: 503 }

type Status = Awaited<ReturnType<Unsealer['status']>>

/** The page is in two parts, so that another holder's progress leaves a half-typed secret alone. */
interface Parts {
  progress: SafeHtml
  form?: SafeHtml
}

const nameOf = ({ id, type }: Status['holders'][number]) =>
  type === 'recovery' ? `${id} (recovery code)` : id

function sealedParts(node: string, status: Status, action: string, chosen: string): Parts {
  const { found, needed, expiresAt, holders } = status
  const canFinish = found + holders.filter(({ done }) => !done).length >= needed
  const entered = holders
    .filter(({ done }) => done)
    .map((holder) => badge(nameOf(holder), 'success'))
  const progress = html`<div><h1>Unseal</h1><p class="muted">This server is sealed. Sign-in, connectors and jobs wait until enough key holders have opened it, each from their own browser.</p></div>
    <h2>${found} of ${needed} shares</h2>
    ${entered.length > 0 && html`<p class="row tight">Entered: ${entered}</p>`}
    ${expiresAt && html`<p>The rest must come by ${time(expiresAt)}.</p>`}
    ${!canFinish && notice('warning', html`Passphrases and recovery codes are not enough: a device or a key file is needed too. Start the server with <code>--unlock</code> at a terminal.`)}
    <p class="muted">Server <code>${node}</code>. All holders must see this same name.</p>`
  if (holders.length === 0) return { progress }
  const options = holders.map(
    (holder) =>
      html`<option value="${holder.id}"${holder.id === chosen && html` selected`}>${nameOf(holder)}</option>`,
  )
  const form = html`<form class="stack narrow" method="post" action="${action}" novalidate>
    <div class="field"><label for="holder">Key holder</label><select id="holder" name="holder" aria-required="true"><option value="">Choose…</option>${options}</select></div>
    <div class="field"><label for="secret">Passphrase or recovery code</label><input type="password" id="secret" name="secret" autocomplete="off" aria-required="true"></div>
    <div><button class="primary">Enter my share</button></div>
  </form>`
  return { progress, form }
}

async function partsOf(visit: AnyVisit, next: string, chosen: string): Promise<Parts> {
  const { configs, unsealer } = visit.app
  const stuck = (text: unknown) => ({ progress: html`<h1>Locked</h1>${notice('warning', text)}` })
  let parts: Parts = stuck(configs.lockedReason)
  if (configs.locked && configs.key.seal && unsealer) {
    const action = visit.href('/unseal', { next })
    parts = await unsealer.status().then(
      (status) => sealedParts(unsealer.node, status, action, chosen),
      (error) => {
        if (!isCodedError(error)) throw error
        return stuck(error.message)
      },
    )
  }
  if (configs.locked) return parts
  return {
    progress: html`<div><h1>${configs.key.seal ? 'Unsealed' : 'Not sealed'}</h1><p class="muted">This server is ready.</p></div>
      <div><a class="button primary" href="${visit.href(safeNext(next))}">Continue</a></div>`,
  }
}

/** The unseal page. While the secrets are locked, it stands in for every other. */
export async function unsealPage(
  visit: AnyVisit,
  page: { next: string; status?: number; holder?: string; problem?: string },
): Promise<Response> {
  const { next, status, holder = '', problem } = page
  const { progress, form } = await partsOf(visit, next, holder)
  const live =
    visit.app.configs.locked &&
    html` data-live="${POLL_MS}" data-source="${visit.href('/unseal', { next, holder })}"`
  const content = html`${problem && notice('danger', problem)}<section class="card stack">
    <div aria-live="polite"><div id="unseal-progress" class="stack"${live}>${progress}</div></div>
    <div id="unseal-form"${live}${!form && html` hidden`}>${form}</div></section>`
  return visit.page({ title: 'Unseal', content, frame: 'plain', status })
}

const log = (visit: AnyVisit, actor: string, action: string) =>
  visit.app.store.adminLog.record({ actor, ip: visit.ip, action })

const countGuess = (visit: AnyVisit, holder: string) =>
  countAttempt(visit, {
    what: 'wrong attempts',
    windowMs: WINDOW_MS,
    limits: [
      { key: `unseal ${visit.ip} ${holder}`, limit: 5 },
      { key: `unseal from ${visit.ip}`, limit: 20 },
      { key: `unseal as ${holder}`, limit: 50 },
    ],
    async onRefused(key) {
      // Once, or a flood of refusals would fill the log.
      const once = { limit: 1, windowMs: WINDOW_MS }
      if ((await visit.app.accounts.throttle.attempt(`logged ${key}`, once)) > 0) return
      await log(
        visit,
        'anonymous',
        `Refused further unseal attempts as "${holder}": too many were wrong.`,
      )
    },
  })

async function enterShare(visit: AnyVisit, unsealer: Unsealer, holder: string): Promise<void> {
  const secret = await visit.field('secret')
  if (!(await unsealer.status()).holders.some(({ id }) => id === holder)) {
    throw new CodedError('bad_request', 'Choose which key holder you are.')
  }
  if (!secret || secret.length > MAX_SECRET_LENGTH) {
    const message = `Enter your passphrase or recovery code, of at most ${MAX_SECRET_LENGTH} characters.`
    throw new CodedError('bad_request', message)
  }
  const refund = await countGuess(visit, holder)
  const { status, message } = await unsealer.submit(holder, secret).catch(async (error) => {
    await refund()
    throw error
  })
  if (status !== 'succeeded') {
    await log(
      visit,
      'anonymous',
      `Failed an unseal attempt as "${holder}" on server ${unsealer.node}.`,
    )
    throw new CodedError('wrong_secret', message ?? 'That did not work.')
  }
  await refund()
  const effect = visit.app.configs.locked ? '' : ', which unsealed it'
  await log(visit, `key holder ${holder}`, `Entered a share on server ${unsealer.node}${effect}.`)
}

export function unsealRoutes({ anyone }: RouteTable): void {
  const options = { whileLocked: true, maxBodyBytes: MAX_BODY_BYTES }
  anyone.get(
    '/unseal',
    (visit) => unsealPage(visit, { next: visit.query('next'), holder: visit.query('holder') }),
    options,
  )
  anyone.post(
    '/unseal',
    async (visit) => {
      const { configs, unsealer } = visit.app
      const next = visit.query('next')
      const holder = await visit.field('holder')
      try {
        if (configs.locked && unsealer) await enterShare(visit, unsealer, holder)
      } catch (error) {
        if (!isCodedError(error)) throw error
        const status = STATUS_OF_CODE[error.code] ?? 422
        // Another holder may have finished meanwhile.
        if (configs.locked)
          return unsealPage(visit, { next, status, holder, problem: error.message })
      }
      return visit.redirect('/unseal', { next })
    },
    options,
  )
}
