import { createApp } from '@keywick/app'
import { board } from './board.js'
import { serveDemoHelpdesk } from './demo-helpdesk.js'
import { helpdesk } from './helpdesk.js'
import { inbox } from './inbox.js'
import { sync } from './sync.js'

await createApp({
  name: 'keywick-sync',
  connectors: [helpdesk, inbox],
  jobs: [sync],
  tools: [board],
  commands: { helpdesk: { description: 'serve a made-up helpdesk', run: serveDemoHelpdesk } },
}).main()
