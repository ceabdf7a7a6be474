import type { Review } from '@keywick/connectors'
import { plural, printable } from '@keywick/support'
import type { Command } from 'commander'
import { printChanges } from './connector-document.js'
import type { CommandContext } from './context.js'
import { JSON_OPTION, notice, print, printList, toJson } from './output.js'

export const describeReview = ({ operation, change, difference }: Review): string =>
  [`${operation} ${change === 'added' ? 'is new' : 'has changed'}:`, ...difference].join('\n  ')

export function addRefreshCommand(connector: Command, context: CommandContext): void {
  connector
    .command('refresh <id>')
    .description("read an MCP server's tools again, and print what changed")
    .option('--user <email>', 'where each user has their own account: whose list to take')
    .option(...JSON_OPTION)
    .action(async (id: string, flags: { json?: boolean; user?: string }) => {
      const { connectors, accounts } = await context.services()
      const { label, document } = connectors.get(id)
      const user = flags.user === undefined ? undefined : accounts.users.get(flags.user)
      const changes = await connectors.refresh(id, { user })
      const { added, changed, removed } = changes
      const reviews = await connectors.reviews(id)
      const unsupported = connectors.documentNotes(id)
      const offers = connectors.operations(id)
      const counts = `${added.length} added, ${changed.length} changed, ${removed.length} removed`
      const hasChanged = Object.values(changes).flat().length > 0
      if (hasChanged) await context.record(`Read the operations of "${label}": ${counts}.`)
      if (flags.json)
        return print(toJson({ operations: offers.length, ...changes, reviews, unsupported }, 2))

      print(
        `"${label}" has ${plural(offers.length, 'operation')}: ${hasChanged ? counts : 'no change'}.`,
      )
      if (document) printChanges(changes)
      else {
        const rows = offers.map(({ operation, state }) => ({ operation: operation.key, state }))
        printList(rows, ['operation', 'state'], flags)
      }
      for (const review of reviews) print(describeReview(review))
      for (const { where, problem } of unsupported)
        print(printable(`Left out ${where}: ${problem}`))
      if (reviews.length > 0)
        notice(`Each of those is off until "connector enable", "ask" or "disable" names it.`)
    })
}
