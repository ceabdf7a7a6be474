import type { JobState } from '@keywick/job'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../route-table.js'
import {
  badge,
  card,
  emptyState,
  notice,
  pageHeader,
  postButton,
  table,
  tabs,
  time,
} from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { defineForm, statusOf } from '../ui/form.js'
import { saveSettings, settingsForm } from '../ui/settings-form.js'
import { ACCESS_RULE, accessForm, saveItemTags } from '../ui/tag-picker.js'
import { found, PageError, type Visit } from '../visit.js'
import { jobRunBadge, jobRuns } from './job-runs.js'

const scheduleForm = defineForm(
  z.object({
    enabled: z.boolean().default(false).meta({ title: 'Run on this schedule' }),
    cron: z
      .string()
      .optional()
      .describe(
        'Minute, hour, day, month and weekday, such as "0 8 * * 1-5". A sixth field in front is seconds.',
      ),
    timeZone: z.string().optional().describe('Such as Europe/Berlin or UTC.'),
  }),
  { fieldOfCode: { invalid_cron: 'cron', invalid_time_zone: 'time_zone' } },
)

const AUTO_ENABLE = 'This job turns its schedule on again whenever a worker starts.'

const jobOf = (visit: Visit) => found(visit.app.jobs.find(visit.param('key'), visit.user))
const stateBadge = ({ enabled }: JobState) =>
  enabled ? badge('Scheduled', 'success') : badge('Not scheduled')

async function jobPage(
  visit: Visit,
  state: JobState,
  tab: string,
  body: SafeHtml,
  status?: number,
) {
  const { job, path } = state
  const obstacle = await visit.app.jobs.obstacle(state.key)
  const links = [
    { label: 'Runs', href: visit.href(path) },
    { label: 'Settings', href: visit.href(`${path}/settings`) },
  ]
  const content = html`${pageHeader({
    parent: { label: 'Jobs', href: visit.href('/jobs') },
    title: html`${job.name} ${stateBadge(state)}`,
    text: job.description,
    actions: postButton(visit.href(`${path}/run`), 'Run now', { style: 'primary' }),
  })}${visit.isAdmin && tabs('Job', links, tab)}${obstacle && notice('warning', obstacle.message)}${body}`
  return visit.page({ title: job.name, content, status })
}

async function runsPage(visit: Visit): Promise<Response> {
  const state = jobOf(visit)
  const next = await visit.app.jobs.nextRuns(state.key, 3)
  const coming =
    next.length > 0
      ? html`<p class="row"><span class="muted">Next:</span>${next.map((tick) => badge(time(tick)))}</p>`
      : html`<p class="muted">It runs only when someone presses Run now.</p>`
  const body = html`${card(await visit.app.jobs.describe(state.key), coming)}${await jobRuns(visit, state)}`
  return jobPage(visit, state, 'Runs', body)
}

function settingsPage(visit: Visit, states: { settings?: FormState; schedule?: FormState } = {}) {
  const state = jobOf(visit)
  const { path, owner } = state
  const schedule = scheduleForm.render(
    { action: visit.href(`${path}/schedule`), submit: 'Save schedule', state: states.schedule },
    state,
  )
  const body = html`<div class="columns">
    ${card('Settings', settingsForm(visit, owner, `${path}/settings`, states.settings))}
    <div class="stack">${card('Schedule', schedule, state.job.autoEnable && AUTO_ENABLE)}
      ${card('Access', accessForm(visit, `${path}/tags`, path), ACCESS_RULE)}</div>
  </div>`
  return jobPage(visit, state, 'Settings', body, statusOf(states.settings, states.schedule))
}

export function jobRoutes({ user, admin }: RouteTable): void {
  user.section({ label: 'Jobs', path: '/jobs', icon: 'clock' }, async (visit) => {
    const { jobs } = visit.app
    const rows = await Promise.all(
      jobs.list(visit.user).map(async (state) => {
        const [last] = await jobs.history(state.key, { limit: 1 })
        return [
          html`<a href="${visit.href(state.path)}">${state.job.name}</a>`,
          stateBadge(state),
          html`<p>${await jobs.describe(state.key)}</p>`,
          time((await jobs.nextRuns(state.key, 1))[0]),
          last && jobRunBadge(last),
        ]
      }),
    )
    const content = html`${pageHeader({ title: 'Jobs', text: 'Work that runs on a schedule, or when you ask.' })}
      ${rows.length > 0 ? table('Jobs', ['Name', 'State', 'Schedule', 'Next run', 'Last run'], rows) : emptyState({ heading: 'No jobs', text: 'An admin can give you the tags that open them.' })}`
    return visit.page({ title: 'Jobs', content })
  })

  user.get('/jobs/:key', runsPage)
  user.get('/jobs/:key/runs', async (visit) =>
    visit.context.html(String(await jobRuns(visit, jobOf(visit)))),
  )

  user.post('/jobs/:key/run', async (visit) => {
    const { key, path } = jobOf(visit)
    await visit.app.jobs.runNow(key, { userId: visit.user.id })
    return visit.redirect(path)
  })

  user.post('/jobs/:key/cancel', async (visit) => {
    const { key, path, job } = jobOf(visit)
    const run = found(await visit.app.jobs.findRun(key, await visit.field('run')))
    const isOwn = run.userId === visit.user.id
    if (!isOwn && !visit.isAdmin)
      throw new PageError('forbidden', 'You can cancel only the runs that you started.')
    if ((await visit.app.jobs.cancel(key, run.id)) && !isOwn)
      await visit.logChange(`Cancelled run ${run.number} of "${job.name}".`)
    return visit.redirect(path)
  })

  admin.get('/jobs/:key/settings', (visit) => settingsPage(visit))

  admin.post('/jobs/:key/settings', (visit) => {
    const { owner, job, path } = jobOf(visit)
    return saveSettings(
      visit,
      { owner, name: `"${job.name}"`, path: `${path}/settings` },
      (settings) => settingsPage(visit, { settings }),
    )
  })

  admin.post('/jobs/:key/schedule', (visit) => {
    const { key, job, path } = jobOf(visit)
    return scheduleForm.submit(
      visit,
      async ({ enabled, cron = '', timeZone = '' }) => {
        // The form shows the defaults. Storing them would hide a later change in the code.
        await visit.app.jobs.update(key, {
          enabled,
          cron: cron === job.defaultCron ? '' : cron,
          timeZone: timeZone === job.defaultTimeZone ? '' : timeZone,
        })
        const words = enabled ? await visit.app.jobs.describe(key) : 'off'
        return visit.changed(`Set the schedule of "${job.name}": ${words}.`, path)
      },
      (schedule) => settingsPage(visit, { schedule }),
    )
  })

  admin.post('/jobs/:key/tags', (visit) => {
    const { path, job } = jobOf(visit)
    return saveItemTags(visit, { path, name: job.name }, `${path}/settings`)
  })
}
