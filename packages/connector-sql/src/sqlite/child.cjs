// Runs statements in a process of its own, because only ending a process stops a SQLite query.
// It is passed to `node -e` as text, with the driver's path and the database's.
const { Worker } = require('node:worker_threads')

const [driver, path] = process.argv.slice(1)
const Sqlite = require(driver)

// A statement without end must not outlive a server that was killed.
const watchParent = `setInterval(() => {
  try { process.kill(${process.ppid}, 0) } catch { process.kill(process.pid, 'SIGKILL') }
}, 1000)`
new Worker(watchParent, { eval: true }).unref()

function toParameter(value) {
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value)
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value ?? null)
}

function collect(statement, values, { writes, maxRows, maxBytes }) {
  const answer = { columns: statement.columns().map(({ name }) => name), rows: [], affected: 0 }
  let bytes = 0
  for (const row of statement.raw().safeIntegers().iterate(values)) {
    answer.affected++
    for (const value of row) bytes += value?.length ?? 8
    answer.truncated ||= answer.rows.length >= maxRows || bytes > maxBytes
    if (!answer.truncated) answer.rows.push(row)
    else if (!writes) break
  }
  return answer
}

function run(db, request) {
  const { sql, params, writes, ownTable } = request
  if (db.prepare('select 1 from sqlite_master where name = ?').get(ownTable))
    return { refusal: 'own' }
  const statement = db.prepare(sql)
  const values = params.map(toParameter)
  if (!writes && !(statement.reader && statement.readonly)) return { refusal: 'not_a_query' }
  if (!writes) return collect(statement, values, request)
  // SQLite itself says that ATTACH and BEGIN neither give rows nor write.
  if (statement.readonly && !statement.reader) return { refusal: 'no_effect' }
  // Inside a transaction, SQLite refuses VACUUM INTO, which would write another file.
  const write = () =>
    statement.reader
      ? collect(statement, values, request)
      : { columns: [], rows: [], affected: statement.run(values).changes }
  return db.transaction(write).immediate()
}

process.on('message', (request) => {
  let db
  try {
    // Opened for each statement, so that nothing of one is left for the next.
    db = new Sqlite(path, { readonly: !request.writes, fileMustExist: true, timeout: 5000 })
    process.send(run(db, request))
  } catch (error) {
    process.send(db ? { error: error.message } : { refusal: 'cannot_open' })
  } finally {
    db?.close()
  }
})
