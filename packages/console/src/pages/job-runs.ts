import type { JobProgress, JobRun, JobRunStatus, JobState } from '@keywick/job'
import { html, type SafeHtml } from '@keywick/webui'
import {
  badge,
  card,
  duration,
  emptyState,
  notice,
  pager,
  postButton,
  type Tone,
  time,
} from '../ui/blocks.js'
import type { Visit } from '../visit.js'
import { userName } from './run-parts.js'

const PAGE_SIZE = 20
const STATUSES: Record<JobRunStatus, [string, Tone]> = {
  queued: ['Queued', 'warning'],
  running: ['Running', 'warning'],
  success: ['Success', 'success'],
  error: ['Error', 'danger'],
  cancelled: ['Cancelled', 'neutral'],
  skipped: ['Skipped', 'neutral'],
}

export const jobRunBadge = ({ status }: JobRun): SafeHtml => badge(...STATUSES[status])

const isOpen = ({ status }: JobRun) => status === 'queued' || status === 'running'

function progressBar(progress: JobProgress | undefined): SafeHtml {
  const done = progress ? progress.completed + progress.skipped + progress.failed : 0
  const counted = progress && progress.total > 0
  const words = [counted && `${done} of ${progress.total}`, progress?.message]
    .filter(Boolean)
    .join(': ')
  return html`<progress aria-label="Progress"${counted && html` max="${progress.total}" value="${done}"`}></progress>${words && html`<p>${words}</p>`}`
}

function activeRun(visit: Visit, job: JobState, run: JobRun): SafeHtml {
  const mayCancel = visit.isAdmin || run.userId === visit.user.id
  const cancel = run.cancelRequested
    ? html`<p class="muted">Stopping…</p>`
    : mayCancel &&
      postButton(visit.href(`${job.path}/cancel`), 'Cancel', { values: { run: run.id } })
  const state =
    run.status === 'running'
      ? progressBar(run.progress)
      : html`<p class="muted">Due ${time(run.dueAt)}</p>`
  return card(html`Run ${run.number} ${jobRunBadge(run)}`, html`${state}${cancel}`)
}

function pastRun(
  visit: Visit,
  run: JobRun,
  isExpanded: boolean,
  renderMarkdown: (text: string) => SafeHtml,
): SafeHtml {
  const { startedAt, finishedAt, userId, attempt } = run
  const by =
    userId === visit.user.id || (userId && visit.isAdmin)
      ? `by ${userName(visit, userId)}`
      : 'by hand'
  const about = [
    run.trigger === 'schedule' ? 'on schedule' : by,
    attempt > 1 && `attempt ${attempt}`,
    startedAt && finishedAt && duration(finishedAt.getTime() - startedAt.getTime()),
  ]
  const body = html`${run.error && notice(run.status === 'error' ? 'danger' : 'neutral', run.error)}
    ${run.result ? renderMarkdown(run.result) : !run.error && html`<p class="muted">No output.</p>`}`
  return html`<details${isExpanded && html` open`}><summary>${jobRunBadge(run)} ${time(startedAt ?? run.dueAt)}
    <span class="optional">${about.filter(Boolean).join(' · ')}</span></summary><div class="prose">${body}</div></details>`
}

/** The run in flight and the history. The browser's script keeps both current. */
export async function jobRuns(visit: Visit, job: JobState): Promise<SafeHtml> {
  const before = /^\d{1,9}$/.test(visit.query('before')) ? Number(visit.query('before')) : undefined
  const active = await visit.app.jobs.activeRun(job.key)
  const page = await visit.app.jobs.history(job.key, { before, limit: PAGE_SIZE + 1 })
  const runs = page.slice(0, PAGE_SIZE).filter((run) => !isOpen(run))
  const links = pager({
    newer: before !== undefined && visit.href(job.path, { before: before + PAGE_SIZE }),
    older: page.length > PAGE_SIZE && visit.href(job.path, { before: page[PAGE_SIZE - 1]?.number }),
  })
  // Only this page needs its parser, which is a megabyte.
  const { renderMarkdown } = await import('../ui/markdown.js')
  const history =
    runs.length > 0
      ? card(
          'History',
          html`<div>${runs.map((run, index) => pastRun(visit, run, index === 0, renderMarkdown))}</div>${(before || page.length > PAGE_SIZE) && links}`,
        )
      : emptyState({ heading: 'No runs yet', text: 'Each run appears here with its result.' })
  const source = visit.href(`${job.path}/runs`, { before })
  return html`<div id="job-active" data-live="${active ? 500 : 3000}" data-source="${source}"${!active && html` hidden`}>${active && activeRun(visit, job, active)}</div>
    <div id="job-history" data-live="3000">${history}</div>`
}
