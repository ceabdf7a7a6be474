// The program of the commit thread. It is CommonJS text, so that a single executable carries it.
const { parentPort, workerData } = require('node:worker_threads')

const { driver, path, pragmas } = workerData
// The main thread has shown any warning about the driver.
process.removeAllListeners('warning')
const library = require(driver)
const db = library.DatabaseSync
  ? new library.DatabaseSync(path)
  : new library(path, { timeout: 0, fileMustExist: true })
for (const pragma of pragmas) db.exec(`pragma ${pragma}`)
const statements = new Map()

parentPort.on('message', (message) => {
  if (message === 'close') {
    db.close()
    return parentPort.close()
  }
  const [sql, parameters] = message
  try {
    if (!statements.has(sql)) statements.set(sql, db.prepare(sql))
    statements.get(sql).run(...parameters)
    parentPort.postMessage(null)
  } catch ({ name, message, code, errcode }) {
    parentPort.postMessage({ name, message, code, errcode })
  }
})
parentPort.postMessage(null)
