import type { Instance } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { card, code, notice } from '../../ui/blocks.js'
import type { FormField, FormState } from '../../ui/fields.js'
import { renderForm, statusOf } from '../../ui/form.js'
import { applySettings, editableSettings } from '../../ui/settings-form.js'
import { found, type Visit } from '../../visit.js'
import { instanceOf } from '../connector-frame.js'
import { pathAfter, stepPage, stepPath, stepsOf } from './frame.js'
import { likelyWay, type Way, waysOf } from './ways.js'

function wayOf(visit: Visit, instance: Instance): Way {
  const id = visit.query('way') || likelyWay(visit, instance)
  return found(waysOf(instance).find((way) => way.id === id))
}

/** Without these the way would be saved, and then silently not be used. */
function requiredBy({ id }: Way, { connector }: Instance): (string | undefined)[] {
  const { keySetting, discoversOAuth } = connector?.upstream ?? {}
  if (id === 'key') return [keySetting ?? 'secretHeaders']
  return id === 'client' || (id.endsWith('account') && !discoversOAuth) ? ['oauthClientId'] : []
}

function fieldsOf(visit: Visit, instance: Instance, way: Way): FormField[] {
  const settings = editableSettings(visit, instance.owner)
  const required = requiredBy(way, instance)
  const pick = (names: string[], group?: string) =>
    names.flatMap((name) => {
      const setting = settings.find((each) => each.name === name)
      return setting ? { ...setting, group, required: required.includes(name) } : []
    })
  const { document, connector } = instance
  const isPlaced =
    document?.keyPlace && settings.every(({ name, isSet }) => name !== 'auth' || !isSet)
  // What the document has settled is folded away. The prefix is the one thing that it cannot say.
  const isOpen = (name: string) =>
    !isPlaced ||
    !connector?.upstream?.keyOptions?.includes(name) ||
    name === { basic: 'username', header: 'authPrefix' }[document.keyPlace?.type as string]
  const folded = [...way.asks.filter((name) => !isOpen(name)), ...way.offers]
  return [...pick(way.asks.filter(isOpen)), ...pick(folded, 'More options')]
}

function keyPlaceNote({ document }: Instance): SafeHtml | undefined {
  const place = document?.keyPlace
  if (!place) return undefined
  const name = html`<code>${place.name}</code>`
  const where = {
    bearer: 'as a bearer token',
    basic: 'by basic auth, with a user name',
    header: html`in the header ${name}. If the API wants a word before it, such as <code>Token</code>, give that as the prefix`,
    query: html`in the query parameter ${name}`,
    cookie: html`in the cookie ${name}`,
  }[place.type]
  return notice('neutral', html`Following the document, the key is sent ${where}.`)
}

function guidance(visit: Visit, instance: Instance, { id }: Way): SafeHtml | string | undefined {
  if (id.endsWith('key')) return keyPlaceNote(instance)
  if (id === 'client') return html`<p>Give the provider’s issuer, or else its token URL.</p>`
  if (!id.endsWith('account')) return undefined
  if (instance.connector?.upstream?.discoversOAuth)
    return html`<p>There is nothing to fill in if the server names its provider and lets apps register themselves.</p>`
  return html`<div><p>At the provider, register a client with this redirect URI:</p>${code(visit.app.connectors.credentials.redirectUri(instance.id))}</div>
    <p>Then give the provider’s issuer, or else its two URLs.</p>`
}

function credentialPage(visit: Visit, state?: FormState): Promise<Response> {
  const instance = instanceOf(visit)
  const way = wayOf(visit, instance)
  const to = (id: string) => visit.href(stepPath(instance, 'credential'), { way: id })
  const ways = waysOf(instance).map(
    ({ id, title, text }) =>
      html`<a class="choice" href="${to(id)}"${id === way.id && html` aria-current="true"`}><strong>${title}</strong><span class="muted">${text}</span></a>`,
  )
  const lost = editableSettings(visit, instance.owner).filter(
    ({ name, secret, isSet }) => secret && isSet && way.sets[name] === '',
  )
  const form = renderForm(fieldsOf(visit, instance, way), {
    action: to(way.id),
    submit: 'Continue',
    state,
    extra:
      lost.length > 0 &&
      notice(
        'warning',
        `This removes what is stored as: ${lost.map(({ label }) => label).join(', ')}.`,
      ),
  })
  const body = html`<div class="aside-first"><nav class="choices" aria-label="Ways to sign in">${ways}</nav>
    ${card(way.title, html`${guidance(visit, instance, way)}${form}`, way.text)}</div>`
  return stepPage(visit, instance, 'credential', body, statusOf(state))
}

/** The key may be among the fixed values instead. */
async function givesFixedKey(visit: Visit, { owner }: Instance): Promise<boolean> {
  for (const { key, isSet } of visit.app.configs.list(owner))
    if (/^secret_(headers|query)$/.test(key) && (isSet || (await visit.field(key)))) return true
  return false
}

export function credentialRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/setup/credential', (visit) => {
    const instance = instanceOf(visit)
    const hasStep = stepsOf(instance).includes('credential')
    return hasStep ? credentialPage(visit) : visit.redirect(stepPath(instance, 'address'))
  })

  admin.post('/connectors/:id/setup/credential', async (visit) => {
    const instance = instanceOf(visit)
    const { owner, label, id } = instance
    const way = wayOf(visit, instance)
    const isKeyFixed = way.id === 'key' && (await givesFixedKey(visit, instance))
    const fields = fieldsOf(visit, instance, way).map((field) => ({
      ...field,
      required: field.required && !isKeyFixed,
    }))
    const { texts, problems, changed } = await applySettings(visit, owner, fields, way.sets)
    if (changed.length > 0) await visit.logChange(`Changed ${changed.join(', ')} of "${label}".`)
    if (Object.keys(problems).length > 0) return credentialPage(visit, { texts, problems })
    if (!visit.app.connectors.missing(id).includes('oauth_issuer'))
      return visit.redirect(pathAfter(instance, 'credential'))
    const problem = { oauth_issuer: 'Give the issuer, or the token URL below' }
    return credentialPage(visit, { texts: {}, problems: problem })
  })
}
