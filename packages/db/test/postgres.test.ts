import { execFileSync } from 'node:child_process'
import { chownSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { missingPostgres, runSql, sharedPostgres } from '@keywick/testkit/databases'
import { relayTo } from '@keywick/testkit/flaky-network'
import { missing } from '@keywick/testkit/needs'
import { missingPgBouncer, startPgBouncer } from '@keywick/testkit/pgbouncer'
import { describe, expect, onTestFinished, test } from 'vitest'
import { databaseWarnings, migrate, openDatabase, sql } from '../src/index.js'

async function open(url) {
  const db = await openDatabase(url)
  onTestFinished(() => db.destroy())
  return db
}

describe.skipIf(missingPostgres())('on PostgreSQL', () => {
  const server = sharedPostgres()
  const newDatabase = async () => (await server()).createDatabase()

  test('one query that meets silence replaces every connection', async () => {
    const relay = await relayTo(await newDatabase())
    onTestFinished(relay.close)
    const db = await open(`${relay.url}?query_timeout=2000`)
    await Promise.all(Array.from({ length: 5 }, () => sql`select pg_sleep(0.05)`.execute(db)))
    relay.silence()
    await expect(sql`select 1`.execute(db)).rejects.toMatchObject({ code: 'timeout' })
    await Promise.all(Array.from({ length: 5 }, () => sql`select 1`.execute(db)))
  })

  test('a query that passed its limit ends on the server, and a migration has longer', async () => {
    const url = await newDatabase()
    const db = await open(`${url}?query_timeout=1500`)
    const slow = { name: 'slow', steps: [(next) => sql`select pg_sleep(2)`.execute(next)] }
    const migrating = migrate(await open(`${url}?query_timeout=1500`), slow)
    const stuck = db.transaction().execute((next) => sql`select pg_sleep(600)`.execute(next))
    await expect(stuck).rejects.toThrow('did not answer within 1.5 s')
    const sleepers = `select 1 from pg_stat_activity where query = 'select pg_sleep(600)'`
    await expect.poll(() => runSql(url, sleepers)).toEqual([])
    await migrating
  })

  test('a new install is refused in LATIN1, and one that is there gets a warning', async () => {
    const url = await newDatabase()
    await runSql(url, `create database latin encoding 'LATIN1' template template0`)
    const latin = url.replace(/\w+$/, 'latin')
    const db = await open(latin)
    await expect(migrate(db)).rejects.toThrow(/LATIN1.*createdb --encoding UTF8/)
    expect(await runSql(latin, `select 1 from pg_tables where tablename like 'wick%'`)).toEqual([])
    await runSql(
      latin,
      'create table wick_migrations (name text primary key, version integer)',
      `insert into wick_migrations values ('old', 1)`,
    )
    await migrate(db)
    expect(await databaseWarnings(db, [])).toEqual([expect.stringContaining('LATIN1')])
  })

  test('roles that can read secrets are named, and the statement given mends that', async () => {
    const url = await newDatabase()
    await runSql(
      url,
      'create role "BI tool"; create role reader in role pg_read_all_data',
      'alter default privileges in schema public grant select on tables to "BI tool"',
      'create table wick_keys (value text); grant select on wick_keys to public',
    )
    const db = await open(url)
    const warnings = await databaseWarnings(db, ['wick_keys', 'wick_later'])
    expect(warnings.map((text) => text.split(' can read')[0]).sort()).toEqual([
      'Every role',
      'The role "BI tool"',
      'The role reader',
    ])
    await runSql(url, ...warnings.map((text) => text.split('run: ')[1]))
    await runSql(url, 'create table wick_later (value text)')
    expect(await databaseWarnings(db, ['wick_keys', 'wick_later'])).toEqual([])
  })

  test.skipIf(missingPgBouncer())('a pooler that serves one session says what to set', async () => {
    const url = await startPgBouncer(await newDatabase(), { mode: 'session', size: 1 })
    await expect(openDatabase(url)).rejects.toThrow(/pool_mode = transaction.*max_connections=1/)
    await migrate(await open(`${url}?max_connections=1`))
  })

  test.skipIf(missing('openssl'))('a self-signed certificate gets advice that works', async () => {
    const url = await newDatabase()
    const { dataDir } = await server()
    const [key, certificate] = ['server.key', 'server.crt'].map((name) => join(dataDir, name))
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost'
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], {
      stdio: 'ignore',
    })
    chownSync(key, statSync(dataDir).uid, statSync(dataDir).gid)
    await runSql(url, 'alter system set ssl = on', 'select pg_reload_conf()')
    await expect.poll(() => runSql(url, 'show ssl')).toEqual([{ ssl: 'on' }])
    await expect(openDatabase(`${url}?sslmode=require`)).rejects.toThrow(
      /sslmode=verify-full&sslrootcert=.*sslmode=no-verify/,
    )
    const trusting = `${url.replace('127.0.0.1', 'localhost')}?sslmode=verify-full&sslrootcert=${certificate}`
    for (const mended of [trusting, `${url}?sslmode=no-verify`]) {
      const query = sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`
      expect((await query.execute(await open(mended))).rows).toEqual([{ ssl: true }])
    }
  })
})
