import type { Run, RunFilter } from '@keywick/connectors'
import type { Visit } from '../visit.js'
import { connectorName, userName } from './run-parts.js'

const MAX_ROWS = 100_000
const BATCH = 200
/** Excel's cells hold 32,767 characters. */
const MAX_CELL_LENGTH = 32_000

/** A cell that stays text: a spreadsheet would run one that starts like a formula. */
export function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '')
  // Also after ";" and a line break, where a spreadsheet set to another separator starts a cell.
  const text = value
    .slice(0, MAX_CELL_LENGTH)
    .replace(/(^|[;\t\r\n])(?=[ "]{0,32}[=+\-@＝＋－＠])/g, "$1'")
    .replace(/^\s/, "'$&")
  return `"${text.replaceAll('"', '""')}"`
}

const line = (cells: (string | number | undefined)[]) => `${cells.map(csvCell).join(',')}\r\n`

/** The newest 100,000 matching runs, streamed. */
export function runsCsv(visit: Visit, filter: RunFilter): Response {
  const columns: Record<string, (run: Run) => string | number | undefined> = {
    id: (run) => run.id,
    started_at: (run) => run.startedAt.toISOString(),
    status: (run) => run.status,
    connector: (run) => connectorName(visit, run),
    operation: (run) => run.operation,
    user: (run) => userName(visit, run.userId),
    source: (run) => run.source,
    latency_ms: (run) => run.latencyMs,
    http_status: (run) => run.httpStatus,
    ip: (run) => run.ip,
    user_agent: (run) => run.userAgent,
    parent_id: (run) => run.parentId,
    input: (run) => run.input,
    output: (run) => run.output,
    error: (run) => run.error,
    // On request, since programs read the others by their place.
    ...(visit.query('columns') === 'all' && {
      token: (run) => run.token?.name,
      rule: (run) => run.rule?.number,
    }),
  }
  let before: string | undefined
  let written = 0
  const body = new ReadableStream<Uint8Array>({
    // The mark tells Excel that this is UTF-8.
    start: (output) => output.enqueue(Buffer.from(`\uFEFF${line(Object.keys(columns))}`)),
    async pull(output) {
      const runs = await visit.app.connectors.runs.list({ ...filter, before, limit: BATCH })
      before = runs.at(-1)?.id
      written += runs.length
      output.enqueue(
        Buffer.from(
          runs.map((run) => line(Object.values(columns).map((cell) => cell(run)))).join(''),
        ),
      )
      if (runs.length < BATCH || written >= MAX_ROWS) output.close()
    },
  })
  const headers = {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': 'attachment; filename="runs.csv"',
  }
  return new Response(body, { headers })
}
