// The engine's own overhead: an audited call that reaches nothing, beside the SDK's handler and a bare route.
import { install, race, report, startServer, testkit } from './load.js'

const { startPostgres } = await testkit('postgres-server')
const postgres = await startPostgres({ durable: true })
try {
  const installs = [install(), install(await postgres.createDatabase())]
  const servers = []
  for (const { env, visit } of installs) {
    servers.push(await startServer('app.js', env))
    await visit(servers.at(-1))
  }
  for (const name of ['sdk.js', 'hono.js']) servers.push(await startServer(name, {}))

  for (const revision of ['2025-11-25', '2026-07-28']) {
    const [sqlite, pg, sdk, hono] = await race(
      servers.map((server, index) => [server, (installs[index] ?? installs[0]).request(revision)]),
    )
    const times = (rate, other) => (rate / other).toFixed(2)
    console.log(`${revision}: the SDK ${sdk}/s, a bare Hono route ${hono}/s`)
    report(
      `SQLite ${sqlite}/s: ${times(sqlite, sdk)} times the SDK (target 3), ${times(sqlite, hono)} of Hono`,
      sqlite >= 3 * sdk,
    )
    report(`PostgreSQL ${pg}/s: ${times(pg, sdk)} times the SDK (target 1.5)`, pg >= 1.5 * sdk)
  }
  for (const server of servers) await server.stop()
  for (const each of installs) each.checkLog()
} finally {
  await postgres.remove()
}
