import { Document, isPair, visit } from 'yaml'
import type { Services } from '../services.js'
import { describeSetup } from './describe.js'
import { variableNamer } from './variables.js'

/** The set-up as YAML, with a variable in the place of each secret. */
export async function exportSetup(services: Services): Promise<string> {
  const variableFor = variableNamer()
  const setup = await describeSetup(services, ({ name, key }) => variableFor(name, key))
  const instances = setup.connectors ?? []
  for (const entry of instances) {
    const namesakes = instances.filter(
      ({ connector, label }) => connector === entry.connector && label === entry.label,
    )
    // Without ids, the file of one install is that of another.
    if (namesakes.length === 1) entry.id = undefined
  }
  const document = new Document(setup, { aliasDuplicateObjects: false, compat: 'yaml-1.1' })
  visit(document, {
    Seq(_, list, parents) {
      const pair = parents.at(-1)
      list.flow = isPair(pair) && String(pair.key) !== 'connectors'
    },
  })
  return document.toString({ lineWidth: 0, flowCollectionPadding: false })
}
