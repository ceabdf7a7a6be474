import { hash, timingSafeEqual } from 'node:crypto'
import type { CallObserver } from '@keywick/connectors'
import type { Services } from './services.js'

const BUCKETS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120]

async function openRegistry({ connectors, configs, jobs, options }: Services) {
  const { Counter, Gauge, Histogram, Registry } = await import('prom-client')
  const registry = new Registry()
  const registers = [registry]
  // Not `instance`, which Prometheus sets itself.
  const labelNames = ['connector', 'connector_id', 'operation']
  const calls = new Counter({
    name: 'wick_calls_total',
    help: 'Connector calls that this process has answered.',
    labelNames: [...labelNames, 'status', 'code'],
    registers,
  })
  const durations = new Histogram({
    name: 'wick_call_duration_seconds',
    help: 'How long successful connector calls took.',
    labelNames,
    buckets: BUCKETS,
    registers,
  })
  const reading = (read: () => number | Promise<number>) => ({
    registers,
    async collect(this: { set(value: number): void }) {
      this.set(await read())
    },
  })
  new Gauge({
    name: 'wick_approvals_pending',
    help: 'Requests that wait for an admin, on all nodes. NaN without the database.',
    ...reading(() => connectors.runs.count({ status: 'pending' }).catch(() => Number.NaN)),
  })
  new Gauge({
    name: 'wick_log_bytes',
    help: 'What the audit log takes on disk. NaN without the database.',
    ...reading(() =>
      connectors.runs.space.usage().then(
        ({ bytes }) => bytes,
        () => Number.NaN,
      ),
    ),
  })
  // From the database, because a worker has no page of its own.
  new Gauge({
    name: 'wick_job_failed',
    help: "1 if a job's last run that ended by itself has failed. NaN without the database.",
    // Not `job`, which Prometheus sets itself.
    labelNames: ['job_key'],
    registers,
    async collect() {
      const measure = async ({ key }: { key: string }) => {
        const last = async (status: 'error' | 'success') =>
          (await jobs.history(key, { status, limit: 1 }))[0]?.number ?? 0
        const failed = Promise.all([last('error'), last('success')]).then(([a, b]) => Number(a > b))
        this.set({ job_key: key }, await failed.catch(() => Number.NaN))
      }
      await Promise.all(jobs.list().map(measure))
    },
  })
  new Gauge({
    name: 'wick_sealed',
    help: '1 while this process lacks the encryption key.',
    ...reading(() => Number(configs.locked)),
  })
  new Gauge({
    name: 'process_resident_memory_bytes',
    help: 'Memory that this process holds.',
    ...reading(() => process.memoryUsage.rss()),
  })
  new Gauge({
    name: 'process_start_time_seconds',
    help: 'When this process started, in Unix time.',
    ...reading(() => Math.round(performance.timeOrigin / 1000)),
  })
  new Counter({
    name: 'process_cpu_seconds_total',
    help: 'Processor time that this process has used.',
    registers,
    collect() {
      const { user, system } = process.cpuUsage()
      this.reset()
      this.inc((user + system) / 1e6)
    },
  })
  new Gauge({
    name: 'wick_build_info',
    help: "The app's name and version.",
    labelNames: ['name', 'version'],
    registers,
  }).set({ name: options.name, version: options.version }, 1)

  // Labels hold only what exists, so a caller cannot add series by making up names.
  const count: CallObserver = (outcome, target) => {
    const labels = {
      connector: target?.instance.key ?? '',
      connector_id: target?.instance.id ?? '',
      operation: target?.operation.key ?? '',
    }
    calls.inc({
      ...labels,
      status: outcome.status,
      code: outcome.status === 'error' ? outcome.code : '',
    })
    if (outcome.status === 'success') durations.observe(labels, outcome.latencyMs / 1000)
  }
  return { registry, count }
}

/** `GET /metrics`, for Prometheus. Without a token there is no such page, and nothing is counted. */
export function createMetrics(services: Services) {
  const token = services.environment.metricsToken
  const opening = token ? openRegistry(services) : undefined
  const report = services.reporter('The metrics failed.')
  opening?.catch(report)
  const stop =
    opening &&
    services.connectors.observe(
      (...call) => void opening.then(({ count }) => count(...call)).catch(report),
    )
  const digest = (text = '') => hash('sha256', text, 'buffer')
  return {
    async fetch(request: Request): Promise<Response> {
      if (!opening) return new Response('Metrics are off. Set METRICS_TOKEN.\n', { status: 404 })
      const given = /^bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1]
      if (!timingSafeEqual(digest(given), digest(token))) {
        const headers = { 'www-authenticate': 'Bearer' }
        return new Response('Send METRICS_TOKEN as a bearer token.\n', { status: 401, headers })
      }
      const { registry } = await opening
      const headers = { 'content-type': registry.contentType, 'cache-control': 'no-store' }
      return new Response(await registry.metrics(), { headers })
    },
    close: () => stop?.(),
  }
}
