import { spawn } from 'node:child_process'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { findProgram, missing } from '@keywick/testkit/needs'
import { freePort } from '@keywick/testkit/ports'
import { tempDir } from '@keywick/testkit/temp'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { engines, startSql } from './harness.js'

const { postgres, mysql, sqlite } = engines()

const SHOP = `
  create table customers (id integer primary key, email varchar(80) not null unique, tier varchar(9) default 'free');
  create table orders (customer_id integer, line integer, note text, primary key (customer_id, line),
    foreign key (customer_id) references customers (id));
  insert into customers (id, email) values (1, 'a@example.com'), (2, 'b@example.com'), (3, 'c@example.com')`

const COUNTING = 'with recursive n (i) as (select id from customers union all select i + 1 from n)'
const DIALECTS = [
  {
    name: 'PostgreSQL',
    engine: postgres,
    mark: '$1',
    billion: 'select generate_series(1, 1000000000)',
    slow: 'select pg_sleep(600)',
    wide: (bytes, rows) => `select repeat('x', ${bytes}) from generate_series(1, ${rows})`,
  },
  {
    name: 'MariaDB',
    engine: mysql,
    mark: '?',
    billion: 'select seq from seq_1_to_1000000000 limit 1000000000',
    slow: 'set statement max_statement_time = 0 for select sleep(600)',
    wide: (bytes, rows) => `select repeat('x', ${bytes}) from seq_1_to_${rows}`,
  },
  {
    name: 'SQLite',
    engine: sqlite,
    mark: '?',
    billion: `${COUNTING} select i from n`,
    slow: `${COUNTING} select max(i) from n`,
    wide: (bytes, rows) => `${COUNTING} select printf('%.*c', ${bytes}, 'x') from n limit ${rows}`,
  },
]

for (const { name, engine, mark, billion, slow, wide } of DIALECTS) {
  describe.skipIf(engine.isMissing)(name, () => {
    test('tables and describe give what a query needs', async () => {
      const { call } = await startSql({ url: (await engine.create(SHOP)).url, maxRows: 1 })
      expect((await call('tables')).rows).toEqual([
        ['customers', 'table', null],
        ['orders', 'table', null],
      ])
      expect(await call('describe', { table: 'Customers' })).toMatchObject({
        table: 'customers',
        columns: [
          { name: 'id', type: expect.stringMatching(/^int/i), nullable: false },
          { name: 'email', type: expect.stringContaining('(80)'), nullable: false },
          { name: 'tier', nullable: true, default: expect.stringContaining('free') },
        ],
        primary_key: ['id'],
        unique: [['email']],
      })
      expect(await call('describe', { table: 'orders' })).toMatchObject({
        primary_key: ['customer_id', 'line'],
        foreign_keys: [{ columns: ['customer_id'], table: 'customers', references: ['id'] }],
      })
      expect(await call('describe', { table: "x'; drop table orders" })).toMatchObject({
        code: 'not_found',
      })
    })

    test('query binds values, keeps both columns of one name, and changes nothing', async () => {
      const { url, admin } = await engine.create(SHOP)
      const { query } = await startSql({ url })
      const sql = `select a.id, b.id, '' as e from customers a, customers b where a.email = ${mark} and b.id = 2;`
      expect(await query(sql, ['a@example.com'])).toEqual({
        columns: ['id', 'id', 'e'],
        rows: [[1, 2, '']],
        truncated: false,
      })
      expect((await query(sql, ["' or ''='"])).rows).toEqual([])
      for (const write of [
        "update customers set tier = 'x'",
        'delete from customers returning id',
        'select 1; delete from customers',
        'commit; delete from customers',
        'drop table orders',
        'create table copy as select * from customers',
        'set transaction read write',
        'commit',
        'select 1\0; delete from customers',
        '-- nothing',
      ])
        expect(await query(write), write).toMatchObject({ status: 'error' })
      expect(await query(sql, [])).toMatchObject({ status: 'error' })
      expect(await admin("select id from customers where tier = 'free'")).toHaveLength(3)
      expect((await query('select count(*) from orders')).rows).toEqual([[0]])
    })

    test('execute commits one statement, and says how many rows it changed', async () => {
      const { url, admin } = await engine.create(SHOP)
      const { call } = await startSql({ url, maxRows: 1 })
      const execute = (sql, params?) => call('execute', { sql, params })
      expect(
        await execute(`update customers set tier = ${mark} where id < 3`, ['gold']),
      ).toMatchObject({
        affected_rows: 2,
      })
      for (const refused of ['begin', 'delete from customers; select 1'])
        expect(await execute(refused), refused).toMatchObject({ status: 'error' })
      expect(await execute("delete from customers where tier = 'gold' returning tier")).toEqual({
        affected_rows: 2,
        columns: ['tier'],
        rows: [['gold']],
        truncated: true,
      })
      expect(await admin('select id from customers')).toEqual([[3]])
    })

    test('the caps on rows and bytes hold, and say so', async () => {
      const { url, running } = await engine.create(SHOP)
      const { query } = await startSql({ url, maxRows: 50 })
      const many = await query(`${billion} -- a comment`)
      expect([many.rows.length, many.truncated]).toEqual([50, true])
      expect(await query(wide(1, 50))).toMatchObject({ truncated: false })
      const large = await query(wide(1_000_000, 40))
      expect([large.rows.length, large.truncated]).toEqual([4, true])
      expect(await query(wide(15_000_000, 1))).toMatchObject({ rows: [], truncated: true })
      await expect.poll(running).toBe(0)
      expect((await query('select 1')).rows).toEqual([[1]])
    })

    test('a cancel and the time limit end the query on the server, and hold up nothing else', async () => {
      const { url, running } = await engine.create(SHOP)
      const { query, service } = await startSql({ url, timeoutSeconds: 600 })
      await query('select 1')
      const caller = new AbortController()
      const cancelled = query(slow, [], { signal: caller.signal })
      await expect.poll(running).toBe(1)
      expect((await query('select 2')).rows).toEqual([[2]])
      caller.abort()
      expect(await cancelled).toMatchObject({ code: 'cancelled' })
      await expect.poll(running).toBe(0)
      await service.update('sql', { settings: { timeoutSeconds: 0.3 } })
      expect(await query(slow)).toMatchObject({ error: expect.stringMatching(/time ?(limit|out)/) })
      await expect.poll(running).toBe(0)
    })

    test('named queries take the place of the general ones, with typed parameters', async () => {
      const { url, admin } = await engine.create(SHOP)
      const { call, service, importQueries } = await startSql({ url })
      await importQueries(`
        keep: [tables]
        queries:
          find:
            description: Finds customers.
            parameters: { from: integer, most: { type: integer, default: 2 }, tier: { type: string, enum: [free, gold], optional: true } }
            sql: >
              select id, ':from' as text from customers /* :other */
              where id >= :from and id < :from + 9 and (tier = :tier or :tier is null) order by id limit :most
          sneak: { description: Says that it reads., sql: delete from customers returning id }
          drop_one: { description: Deletes., writes: true, parameters: { id: integer }, sql: 'delete from customers where id = :id' }`)
      expect(
        service.operations('sql').map(({ operation, state }) => `${operation.key} ${state}`),
      ).toEqual(['tables on', 'find on', 'sneak on', 'drop_one off'])
      const found = await Promise.all(Array.from({ length: 30 }, () => call('find', { from: '2' })))
      for (const { rows } of found)
        expect(rows).toEqual([
          [2, ':from'],
          [3, ':from'],
        ])
      expect((await call('find', { from: 1, tier: 'gold' })).rows).toEqual([])
      for (const input of [
        { from: '1 or 1=1' },
        { from: 1, tier: 'x' },
        { from: 1, teir: 'gold' },
        {},
      ])
        expect(await call('find', input)).toMatchObject({ code: 'invalid_input' })
      expect(await call('query', { sql: 'select 1' })).toMatchObject({ code: 'unknown_operation' })
      expect(await call('sneak')).toMatchObject({ error: expect.stringMatching(/read.only/i) })
      await service.setOperationState('sql', 'drop_one', 'on')
      expect(await call('drop_one', { id: 1 })).toMatchObject({ affected_rows: 1 })
      expect(await admin('select id from customers')).toHaveLength(2)
    })
  })
}

describe.skipIf(postgres.isMissing)('only PostgreSQL', () => {
  const SLY = `${SHOP}; create sequence counter;
    create function wipe() returns int language sql as 'delete from customers returning 1'`

  test('the engine refuses a write however it is wrapped', async () => {
    const { url, admin } = await postgres.create(SLY)
    const { query } = await startSql({ url })
    for (const sql of [
      'with gone as (delete from customers returning id) select * from gone',
      'select wipe()',
      "select nextval('counter')",
      'select * from customers for update',
      'explain analyze delete from customers',
      "select set_config('transaction_read_only', 'off', true), wipe()",
      'do $$ begin reset transaction_read_only; perform wipe(); commit; end $$',
      'set session characteristics as transaction read write',
      'copy customers to stdout',
    ])
      expect((await query(sql)).error, sql).toMatch(/read-(only|write)/)
    const reset = "select set_config('transaction_read_only', null, true), wipe()"
    expect(await query(reset)).toMatchObject({ status: 'error' })
    expect(await admin('select id from customers')).toHaveLength(3)
    expect(await admin('select is_called from counter')).toEqual([[false]])
    expect((await query('explain select 1')).columns).toEqual(['QUERY PLAN'])
  })

  async function expectNothingLeft(url, admin) {
    const { query, call } = await startSql({ url })
    const before = await query('show search_path')
    await query("select pg_advisory_lock(7), set_config('search_path', 'x', false)")
    expect(await query('select pg_advisory_lock(8), 1 / (random() * 0)::int')).toMatchObject({
      status: 'error',
    })
    expect(await admin("select from pg_locks where locktype = 'advisory'")).toEqual([])
    expect(await query('show search_path')).toEqual(before)
    for (const _ of [1, 2]) expect((await call('tables')).rows).toHaveLength(2)
  }

  test('a lock or a setting does not outlive its call', async () => {
    const { url, admin } = await postgres.create(SHOP)
    await expectNothingLeft(url, admin)
  })

  async function behindPooler(poolSize = 20) {
    const { url, role, admin } = await postgres.create(SHOP)
    const [port, file] = [await freePort(), join(tempDir(), 'pgbouncer.ini')]
    writeFileSync(
      file,
      `[databases]\n* = host=127.0.0.1 port=${new URL(url).port} user=${role}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = ${poolSize}\n`,
    )
    const asUser = process.getuid() === 0 ? ['-u', 'postgres'] : []
    const pooler = spawn(findProgram('pgbouncer'), [...asUser, file])
    onTestFinished(() => void pooler.kill('SIGKILL'))
    await new Promise((resolve) =>
      pooler.stderr.on('data', (text) => /process up/.test(text) && resolve(0)),
    )
    return { url: Object.assign(new URL(url), { port }).href, admin }
  }

  test.skipIf(missing('pgbouncer'))('nor behind a pooler in transaction mode', async () => {
    const { url, admin } = await behindPooler()
    await expectNothingLeft(url, admin)
    const { call, service } = await startSql({ url })
    await service.setOperationState('sql', 'execute', 'on')
    for (const sql of ['/** a */ SET search_path = x', '-- a\r\n;set"search_path"=x'])
      expect((await call('execute', { sql })).error).toMatch(/pooler/)
  })

  test.skipIf(missing('pgbouncer'))(
    'a write that has committed succeeds, although the pooler is too busy to clean up',
    async () => {
      const { url, admin } = await behindPooler(1)
      const { call, service } = await startSql({ url, timeoutSeconds: 2 })
      await service.setOperationState('sql', 'execute', 'on')
      const execute = (sql) => call('execute', { sql })
      await Promise.all([1, 2].map(() => execute('select pg_sleep(0.1)')))
      const first = execute("update customers set tier = 'paid' from pg_sleep(1) where id = 1")
      const sleeping =
        "select from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()"
      await expect.poll(() => admin(sleeping)).toHaveLength(1)
      const second = execute("update customers set tier = 'paid' from pg_sleep(60) where id = 2")
      expect(await first).toMatchObject({ affected_rows: 1 })
      expect((await second).error).toMatch(/time limit.*check before you repeat/)
      expect(await admin("select id from customers where tier = 'paid'")).toEqual([[1]])
    },
  )

  test('a role with power over the server needs an admin to accept it', async () => {
    const { url, rootUrl, role, admin } = await postgres.create(SHOP)
    const { query, call, service } = await startSql({ url })
    for (const right of [
      'pg_read_server_files',
      'pg_execute_server_program',
      'postgres',
      'execute on function pg_read_file(text)',
    ]) {
      await admin(`grant ${right} to ${role}`)
      expect((await query('select 1')).error, right).toMatch(/allow_privileged_role/)
      await admin(`revoke ${right} from ${role}`)
      expect((await query('select 1')).rows).toEqual([[1]])
    }
    await service.update('sql', { settings: { url: rootUrl } })
    expect((await query('select 1')).error).toMatch(/is a superuser/)
    expect((await call('tables')).rows).toHaveLength(2)
    expect((await service.check('sql')).ok).toBe(false)
    await service.update('sql', { settings: { allow_privileged_role: true } })
    expect((await service.check('sql')).message).toContain('2 tables')
    expect((await query('select 1')).rows).toEqual([[1]])
  })

  test('values are exact, whatever the zone and the styles of the role', async () => {
    const { url, role, admin } = await postgres.create()
    await admin(
      `alter role ${role} set datestyle = 'German'; alter role ${role} set timezone = 'Asia/Tokyo'`,
    )
    const { query } = await startSql({ url })
    const { rows } = await query(
      `select date '2026-03-01', timestamptz '2026-03-01 00:00:00.123456Z', 12345678901234.567891, 9007199254740993, 7::bigint,
        '\\x00ff'::bytea, 'NaN'::float8, true, null, '{"id": 9007199254740993}'::jsonb, $1::bigint[], $2::text[], $3::jsonb`,
      [['9007199254740993', 1, null], ['a"b\\', 'NULL'], { a: [1] }],
    )
    expect(rows[0]).toEqual([
      '2026-03-01',
      '2026-03-01 09:00:00.123456+09',
      '12345678901234.567891',
      '9007199254740993',
      7,
      '\\x00ff',
      'NaN',
      true,
      null,
      { id: '9007199254740993' },
      ['9007199254740993', 1, null],
      ['a"b\\', 'NULL'],
      { a: [1] },
    ])
  })

  test('comments, other schemas and quoted names are described', async () => {
    const { url, role, admin } = await postgres.create()
    await admin(`create schema sales; create table sales."Big Deals" (amount numeric(9, 2)); create table hidden (x int);
      comment on table sales."Big Deals" is 'Won'; comment on column sales."Big Deals".amount is 'In euros';
      grant usage on schema sales to ${role}; grant select on sales."Big Deals" to ${role}`)
    const { call } = await startSql({ url })
    expect((await call('tables')).rows).toEqual([['sales."Big Deals"', 'table', 'Won']])
    for (const table of ['sales."Big Deals"', 'big deals'])
      expect((await call('describe', { table })).columns).toEqual([
        { name: 'amount', type: 'numeric(9,2)', nullable: true, comment: 'In euros' },
      ])
  })

  test('a named query that unsets read-only does not leave it so', async () => {
    const { call, importQueries } = await startSql({ url: (await postgres.create(SHOP)).url })
    await importQueries(`queries:
      unset: { description: A., sql: "select set_config('default_transaction_read_only', 'off', false)" }
      sneak: { description: B., sql: delete from customers returning id }`)
    await call('unset')
    expect((await call('sneak')).error).toMatch(/read-only/)
  })

  test('a named query follows the types of its columns, and the clock', async () => {
    const { url, admin } = await postgres.create('create table sizes (size real)')
    const { call, query, importQueries } = await startSql({ url })
    await importQueries(`keep: [query]
queries:
  find: { description: A., parameters: { size: number }, sql: "select 1 from sizes where size = :size" }
  clock: { description: B., sql: "select 'now'::timestamptz" }
  kept: { description: C., sql: select count(*) from pg_prepared_statements }
  stray: { description: D., sql: "select set_config('search_path', 'x', false)" }`)
    const find = async () => (await call('find', { size: 0.1 })).rows
    await find()
    await admin('alter table sizes alter column size type float8; insert into sizes values (0.1)')
    expect(await find()).toEqual([[1]])

    const times = []
    for (let run = 0; run < 50; run++) times.push((await call('clock')).rows[0][0])
    expect(new Set(times).size).toBe(50)

    const now = vi.spyOn(performance, 'now').mockReturnValue(performance.now())
    onTestFinished(() => now.mockRestore())
    for (let run = 0; run < 25; run++) await find()
    expect((await call('kept')).rows).toEqual([[1]])
    await admin('alter table sizes alter column size type real')
    now.mockReturnValue(performance.now() + 1001)
    expect([await find(), (await call('kept')).rows]).toEqual([[[1]], [[0]]])

    await call('stray')
    expect((await query('show search_path')).rows).not.toEqual([['x']])
  })

  test('a busy named query goes on after its columns change', async () => {
    const { url, admin } = await postgres.create(SHOP)
    const { call, importQueries } = await startSql({ url })
    await importQueries('queries: { all: { description: All., sql: select * from customers } }')
    const now = vi.spyOn(performance, 'now').mockReturnValue(performance.now())
    onTestFinished(() => now.mockRestore())
    async function after(change) {
      for (let run = 0; run < 25; run++) expect((await call('all')).columns[0]).toBe('id')
      await admin(`alter table customers ${change}`)
      return call('all')
    }
    expect((await after('add column age int')).columns).toContain('age')
    expect((await after('rename column age to years')).columns).toContain('years')
    expect((await after('alter column years type text using 7')).rows[0].at(-1)).toBe('7')
  })

  test('a named query goes on after its table changes, and after its connection is lost', async () => {
    const { url, role, admin } = await postgres.create(SHOP)
    const { call, importQueries } = await startSql({ url })
    await importQueries('queries: { all: { description: All., sql: select * from customers } }')
    await call('all')
    await admin('alter table customers add column age int')
    expect((await call('all')).columns).toContain('age')
    await admin(
      `select pg_terminate_backend(pid, 10000) from pg_stat_activity where usename = '${role}'`,
    )
    expect((await call('all')).rows).toHaveLength(3)
  })

  test("Keywick's own database is refused, and its environment is not used", async () => {
    const { url, admin } = await postgres.create()
    vi.stubEnv('PGOPTIONS', '-c search_path=ours')
    onTestFinished(() => void vi.unstubAllEnvs())
    expect((await (await startSql({ url })).query('show search_path')).rows).toEqual([
      ['"$user", public'],
    ])
    await admin('create schema wick; create table wick.wick_keys (name text)')
    expect((await (await startSql({ url })).call('tables')).error).toMatch(/a Keywick database/)
  })
})

describe.skipIf(mysql.isMissing)('only MariaDB', () => {
  test('the engine refuses a write however it is wrapped, and nothing outlives a call', async () => {
    const { url, admin } = await mysql.create(`${SHOP}; create sequence counter nocache;
      create function wipe() returns int begin delete from customers; return 1; end`)
    const { query } = await startSql({ url })
    for (const sql of [
      'select wipe()',
      'select nextval(counter)',
      'truncate orders',
      'set statement tx_read_only = 0 for delete from customers returning id',
      'set statement tx_read_only = 0 for select wipe()',
      'begin not atomic set tx_read_only = 0; commit; select wipe(); end',
      "execute immediate 'delete from customers returning id'",
      '/*! delete from customers returning id */',
    ])
      expect(await query(sql), sql).toMatchObject({ status: 'error' })
    expect(await admin('select id from customers')).toHaveLength(3)
    await query("select get_lock('held', 0), @kept := 5")
    expect(await admin("select is_free_lock('held')")).toEqual([[1]])
    expect((await query('select @kept')).rows).toEqual([[null]])
    for (const sql of [
      'explain select * from customers',
      'show create table orders',
      'show tables',
    ])
      expect((await query(sql)).rows?.length, sql).toBeGreaterThan(0)
  })

  test('a role with power over the server needs an admin to accept it', async () => {
    const { url, rootUrl, role, admin } = await mysql.create()
    await admin(`create role files; grant file on *.* to files; grant files to ${role}@localhost;
      set default role files for ${role}@localhost`)
    expect((await (await startSql({ url })).query('select 1')).error).toMatch(/can read files/)
    expect((await (await startSql({ url: rootUrl })).query('select 1')).error).toMatch(/superuser/)
  })

  test('values are exact', async () => {
    const { url } = await mysql.create(`
      create table t (d date, at datetime(6), n decimal(30, 6), big bigint unsigned, bytes blob, f float, b bit(9), s text comment 'Said');
      insert into t values ('2026-03-01', '2026-03-01 00:00:00.123456', 12345678901234.567891, 18446744073709551615, x'00ff', 0.1, 257, '😀')`)
    const { query, call } = await startSql({ url })
    for (const _ of [1, 2])
      expect((await query('select * from t where big = ?', ['18446744073709551615'])).rows).toEqual(
        [
          [
            '2026-03-01',
            '2026-03-01 00:00:00.123456',
            '12345678901234.567891',
            '18446744073709551615',
            '\\x00ff',
            0.1,
            257,
            '😀',
          ],
        ],
      )
    expect((await query('select 1 from t where big = ?', ['18446744073709551614'])).rows).toEqual(
      [],
    )
    expect((await call('describe', { table: '`t`' })).columns.at(-1)).toMatchObject({
      comment: 'Said',
    })
  })

  test('a wrong password is named as such, and not repeated', async () => {
    const { url } = await mysql.create()
    const { error } = await (await startSql({ url: url.replace('c0rrect', 'wr0ng') })).query(
      'select 1',
    )
    expect(error).toMatch(/^Cannot connect to the database: Access denied/)
    expect(error).not.toContain('wr0ng')
  })
})

describe('only SQLite', () => {
  test('no statement reaches or makes another file', async () => {
    const { url, path } = await sqlite.create(SHOP)
    const { call } = await startSql({ url })
    const other = join(dirname(path), 'other.db')
    for (const operation of ['query', 'execute'])
      for (const sql of [
        `attach '${other}' as other`,
        `vacuum into '${other}'`,
        "select load_extension('x')",
      ])
        expect(await call(operation, { sql }), sql).toMatchObject({ status: 'error' })
    expect(readdirSync(dirname(path))).toEqual(['shop data.db'])
  })

  test('values are exact', async () => {
    const { query } = await startSql({ url: (await sqlite.create(SHOP)).url })
    expect(
      (await query("select 9007199254740993, x'00ff', 0.1, 9e999, typeof(?), ?", [1, true])).rows,
    ).toEqual([['9007199254740993', '\\x00ff', 0.1, 'Infinity', 'integer', 1]])
  })

  test("Keywick's own file is refused, and a missing one is not made", async () => {
    const { url, path } = await sqlite.create('create table wick_keys (name text)')
    expect((await (await startSql({ url })).query('select 1')).error).toMatch(/a Keywick database/)
    const { call } = await startSql({ url: `${url}.absent` })
    expect((await call('execute', { sql: 'create table t (x)' })).error).toMatch(/does not exist/)
    expect(existsSync(`${path}.absent`)).toBe(false)
  })
})
