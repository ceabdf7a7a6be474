import { type Connector, defineConnector } from '@keywick/connectors'
import { dialectOf } from './address.js'
import { Database } from './database.js'
import { SqlError } from './errors.js'
import type { QueryDocument } from './named/document.js'
import { generalOperations } from './operations.js'
import { settings } from './settings.js'

const ENGINE_NAMES = { postgres: 'PostgreSQL', mysql: 'MySQL or MariaDB', sqlite: 'SQLite' }

/**
 * PostgreSQL, MySQL, MariaDB or SQLite. An instance offers `tables`, `describe`, `query` and
 * `execute`, or the named queries of a document in their place. A driver loads at its first use.
 */
export const sqlConnector: Connector = {
  ...defineConnector({
    key: 'sql',
    name: 'SQL database',
    description: 'Queries a SQL database.',
    describeInstance({ url = '', description }) {
      const dialect = dialectOf(url)
      return [dialect && `It is ${ENGINE_NAMES[dialect]}.`, description].filter(Boolean).join(' ')
    },
    icon: '🗄️',
    config: settings,
    open: ({ config }) => Database.open(config),
    close: (database) => database.close(),
    check: ({ resource, signal, operations }) =>
      resource.check({ signal }, { withQuery: operations.some(({ key }) => key === 'query') }),
    operations: generalOperations,
  }),
  documentReader: {
    optional: true,
    format: 'Named queries, as YAML. They take the place of the general operations.',
    async compile(text, source, { only } = {}) {
      if (only?.length) throw new SqlError('invalid_document', 'Named queries are imported whole.')
      const content = (await import('./named/document.js')).readQueries(text, source)
      return { title: content.title, notes: [], content }
    },
    async operations(content) {
      return (await import('./named/operations.js')).operationsOf(content as QueryDocument)
    },
    // A query that was on must not go on as a write, nor a write as another.
    initialState: ({ operation, change }) =>
      change === 'changed' && operation.destructive ? 'off' : undefined,
  },
}
