import { readFields } from '@keywick/configs'
import type { Connection, ConnectOffer, Instance } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import { badge, facts, notice, postButton, type Tone, time } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { renderForm } from '../../ui/form.js'
import type { Visit } from '../../visit.js'

const STATES: Record<Connection['state'], [label: string, tone: Tone, advice?: string]> = {
  connected: ['Connected', 'success'],
  refused: ['Refused', 'danger', 'Connect again if it goes on.'],
  ended: ['Ended', 'warning', 'Connect again.'],
  moved: [
    'Connect again',
    'warning',
    'The connector would now send it to another place, so nothing is sent until you connect again.',
  ],
}

const keyFields = readFields(
  z.object({ key: z.string().meta({ secret: true, title: 'Your key' }) }),
)

export function stateBadge(connection: Connection | undefined): SafeHtml {
  const [label, tone] = connection ? STATES[connection.state] : ['Not connected']
  return badge(label, tone)
}

export const accountName = ({ kind, account }: Connection): string =>
  account ?? (kind === 'key' ? 'A pasted key' : 'Signed in')

/** The visitor's own connection, or the shared one. */
export const connectionOf = (visit: Visit, { id }: Instance, { isPersonal }: ConnectOffer) =>
  visit.app.connectors.credentials.find(id, isPersonal ? visit.user.id : undefined)

export const disconnectButton = (action: string, name: string): SafeHtml =>
  postButton(action, 'Disconnect', {
    style: 'danger',
    about: name,
    confirm: `Disconnect ${name}? Calls fail until an account is connected again.`,
  })

function keyForm(
  visit: Visit,
  instance: Instance,
  offer: ConnectOffer,
  at: string,
  state?: FormState,
) {
  const setting = visit.app.configs
    .list(instance.owner)
    .find(({ name }) => name === offer.keySetting)
  const description = setting?.description ?? 'It is sent as a bearer token.'
  const fields = keyFields.map((field) => ({ ...field, description }))
  return renderForm(fields, { action: at, submit: 'Save key', state, id: 'own' })
}

/** Where a connection stands, and the ways to make or end it. Afterwards the browser goes to `next`. */
export function connectControls(
  visit: Visit,
  instance: Instance,
  offer: ConnectOffer,
  { next, state }: { next?: string; state?: FormState | undefined } = {},
): SafeHtml {
  const at = (action: string) => visit.href(`${instance.path}/${action}`, { next })
  const connection = connectionOf(visit, instance, offer)
  const [, tone = 'neutral', advice] = connection ? STATES[connection.state] : []
  const host = new URL(offer.address).host
  const signIn =
    offer.signIn &&
    postButton(at('connect'), connection ? 'Connect again' : 'Connect', {
      style: connection?.state === 'connected' ? '' : 'primary',
    })
  const form = offer.isPersonal && keyForm(visit, instance, offer, at('key'), state)
  const isFolded = offer.signIn || connection?.state === 'connected'
  const key =
    form && isFolded
      ? html`<details${state && html` open`}><summary>${offer.signIn ? 'Or paste a key' : 'Replace the key'}</summary>${form}</details>`
      : form
  return html`${facts({
    Status: stateBadge(connection),
    Account: connection && accountName(connection),
    Since: connection && time(connection.connectedAt),
    'Sent only to': html`<code title="${offer.address}">${host}</code>`,
  })}
    ${advice && notice(tone, `${connection?.state === 'moved' ? '' : (connection?.problem ?? '')} ${advice}`)}
    ${(signIn || connection) && html`<div class="row">${signIn}${connection && disconnectButton(at('disconnect'), instance.label)}</div>`}
    ${key}`
}
