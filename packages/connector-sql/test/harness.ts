import { join } from 'node:path'
import { missingMariaDb, startMariaDb } from '@keywick/testkit/mariadb-server'
import { missingPostgres, startPostgres } from '@keywick/testkit/postgres-server'
import { tempDir } from '@keywick/testkit/temp'
import Sqlite from 'better-sqlite3'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { afterAll, onTestFinished } from 'vitest'
import { startService } from '../../connectors/test/harness.js'
import { sqlConnector } from '../src/index.js'

/** An instance with these settings. `call` gives an operation's value, or `{ error, code }`. */
export async function startSql(settings) {
  const app = await startService([sqlConnector])
  await app.service.update('sql', { settings })
  await app.service.setOperationState('sql', 'execute', 'on')
  const call = async (operation, input?, more?) => {
    const outcome = await app.call(operation, input, more)
    return outcome.status === 'success' ? JSON.parse(outcome.output) : outcome
  }
  const query = (sql, params?, more?) => call('query', { sql, params }, more)
  const importQueries = (text) =>
    app.service.setDocument('sql', { name: 'queries.yaml', bytes: Buffer.from(text) })
  return { ...app, call, query, importQueries }
}

function sharedServer(start) {
  let server
  afterAll(async () => (await server)?.remove())
  return () => {
    server ??= start()
    return server
  }
}

const withUser = (url, username) =>
  Object.assign(new URL(url), { username, password: 'c0rrect-horse' }).href

/** Each gives a new database: its `url` for a role that may write, and `admin` to run SQL beside it. */
export function engines() {
  const postgresServer = sharedServer(startPostgres)
  const mariaServer = sharedServer(startMariaDb)
  let count = 0
  return {
    postgres: {
      isMissing: missingPostgres(),
      async create(schema = '') {
        const rootUrl = await (await postgresServer()).createDatabase()
        const client = new pg.Client(rootUrl)
        await client.connect()
        onTestFinished(() => client.end())
        const role = `writer_${++count}`
        await client.query(`create role ${role} login; grant all on schema public to ${role};
          set role ${role}; ${schema}; reset role`)
        const admin = async (text) => (await client.query({ text, rowMode: 'array' })).rows
        const running = async () =>
          (
            await admin(
              `select from pg_stat_activity where usename = '${role}' and state = 'active'`,
            )
          ).length
        return { url: withUser(rootUrl, role), rootUrl, role, admin, running }
      },
    },
    mysql: {
      isMissing: missingMariaDb(),
      async create(schema = 'do 1') {
        const role = `writer_${++count}`
        const { url } = await mariaServer()
        const client = await mysql.createConnection({
          uri: url,
          multipleStatements: true,
          rowsAsArray: true,
        })
        onTestFinished(() => client.end())
        await client.query(`create database ${role} character set utf8mb4; use ${role};
          create user ${role}@localhost identified by 'c0rrect-horse';
          grant all on ${role}.* to ${role}@localhost; ${schema}`)
        const admin = async (text) => (await client.query(text))[0]
        const running = async () =>
          (
            await admin(
              `select 1 from information_schema.processlist where user = '${role}' and command <> 'Sleep'`,
            )
          ).length
        return {
          url: withUser(`${url}/${role}`, role),
          rootUrl: `${url}/${role}`,
          role,
          admin,
          running,
        }
      },
    },
    sqlite: {
      isMissing: false,
      async create(schema = '') {
        const path = join(tempDir(), 'shop data.db')
        const db = new Sqlite(path, { timeout: 0 }).exec(schema)
        onTestFinished(() => void db.close())
        const admin = async (text) => {
          const statement = db.prepare(text)
          return statement.reader ? statement.raw().all() : statement.run()
        }
        // A statement that reads a table keeps a writer out.
        const running = async () => {
          try {
            db.exec('begin exclusive; commit')
            return 0
          } catch {
            return 1
          }
        }
        return { url: `sqlite:${path}`, path, admin, running }
      },
    },
  }
}
