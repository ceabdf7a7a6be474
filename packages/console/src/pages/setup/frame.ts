import { type Instance, upstreamSettings } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { pageHeader } from '../../ui/blocks.js'
import type { Visit } from '../../visit.js'

const TITLES = {
  kind: 'Kind',
  address: 'Address',
  credential: 'Credential',
  test: 'Test',
  review: 'Operations',
  access: 'Access',
}

export type Step = keyof typeof TITLES

/** A connector without the upstream settings has its credential among its own. */
export function stepsOf(instance: Instance | undefined): Step[] {
  const asksCredential =
    !instance?.connector || instance.connector.config.shape.identity === upstreamSettings.identity
  return (Object.keys(TITLES) as Step[]).filter((step) => step !== 'credential' || asksCredential)
}

export const stepPath = ({ path }: Instance, step: Step) => `${path}/setup/${step}`

export function pathAfter(instance: Instance, step: Step): string {
  const steps = stepsOf(instance)
  return stepPath(instance, steps[steps.indexOf(step) + 1] ?? step)
}

export const nextLink = (visit: Visit, instance: Instance, step: Step, label = 'Continue') =>
  html`<a class="button${label === 'Continue' && ' primary'}" href="${visit.href(pathAfter(instance, step))}">${label}</a>`

/** One step of adding a connector. Each saves its part, so the flow can be left and taken up again. */
export function stepPage(
  visit: Visit,
  instance: Instance | undefined,
  current: Step,
  body: SafeHtml,
  status?: number,
): Promise<Response> {
  const steps = stepsOf(instance)
  const item = (step: Step, index: number) => {
    const isDone = index < steps.indexOf(current)
    const title = step === 'address' && !steps.includes('credential') ? 'Settings' : TITLES[step]
    const label =
      instance && isDone && step !== 'kind'
        ? html`<a href="${visit.href(stepPath(instance, step))}">${title}</a>`
        : title
    return html`<li${isDone && html` class="done"`}${step === current && html` aria-current="step"`}>${label}</li>`
  }
  const isClosed = !instance || visit.app.tags.audienceOf(instance.path) === 'admins'
  const title = instance ? `Set up ${instance.label}` : 'Add a connector'
  const content = html`${pageHeader({
    parent: { label: 'Connectors', href: visit.href('/connectors') },
    title,
    text: isClosed && 'Only admins can use it until the last step.',
  })}<ol class="steps" aria-label="Steps">${steps.map(item)}</ol>${body}`
  return visit.page({ title: `${TITLES[current]} · ${title}`, content, status })
}
