import { serveOnLoopback } from '@keywick/testkit/loopback-server'
import { context, propagation, SpanStatusCode, trace } from '@opentelemetry/api'
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node'
import { expect, onTestFinished, test } from 'vitest'
import { httpConnector } from '../src/http.js'
import { startService } from './harness.js'

const TRACE = '0af7651916cd43dd8448eb211c80319c'
const PARENT = 'b7ad6b7169203331'
const caller = { traceparent: `00-${TRACE}-${PARENT}-01`, tracestate: 'vendor=1' }

async function start() {
  const seen = []
  const upstream = await serveOnLoopback(({ headers, url }) => {
    seen.push([headers.get('traceparent'), headers.get('tracestate')])
    return Response.json({ text: 'private' }, { status: url.endsWith('/bad') ? 500 : 200 })
  })
  onTestFinished(upstream.close)
  const app = await startService([httpConnector])
  await app.service.update('http', { settings: { base_url: upstream.origin } })
  return { ...app, seen }
}

test("without an SDK, a caller's trace is passed on, and a malformed one is not", async () => {
  const { call, seen } = await start()
  for (const origin of [
    caller,
    {},
    { traceparent: `00-${'0'.repeat(32)}-${PARENT}-01` },
    { ...caller, tracestate: 'a\r\nb: c' },
  ])
    expect((await call('get', { path: '/' }, origin)).status).toBe('success')
  expect(seen).toEqual([
    Object.values(caller),
    [null, null],
    [null, null],
    [caller.traceparent, null],
  ])
})

test("with the SDK, a call is a span between the caller's and the upstream's", async () => {
  const exporter = new InMemorySpanExporter()
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] })
  provider.register()
  onTestFinished(() => {
    for (const api of [trace, context, propagation]) api.disable()
    return provider.shutdown()
  })
  const { call, seen } = await start()
  const { runId } = await call('get', { path: '/private' }, caller)
  await call('get', { path: '/bad' })
  await call('made-up')
  await provider.forceFlush()

  const [good, bad, unknown] = exporter.getFinishedSpans()
  expect(good).toMatchObject({
    name: 'call http/get',
    parentSpanContext: { traceId: TRACE, spanId: PARENT },
    attributes: { 'keywick.run.id': runId, 'http.response.status_code': 200 },
  })
  expect(seen).toEqual([
    [`00-${TRACE}-${good.spanContext().spanId}-01`, 'vendor=1'],
    [`00-${bad.spanContext().traceId}-${bad.spanContext().spanId}-01`, null],
  ])
  expect(bad).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    attributes: { 'error.type': 'upstream_failed' },
  })
  expect(unknown.name).toBe('call')
  expect(
    JSON.stringify(
      [good, bad].map(({ attributes, status, events }) => [attributes, status, events]),
    ),
  ).not.toContain('private')
})
