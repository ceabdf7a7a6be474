import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'

/** A relay on loopback to a database that a test has started, whose connections can go silent. */
export async function relayTo(databaseUrl: string) {
  const target = new URL(databaseUrl)
  const links = new Set<{ sockets: Socket[]; isSilent: boolean; dropsAnswers: boolean }>()
  let silencesNew = false
  let trap: string | undefined
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const database = connect(Number(target.port), '127.0.0.1')
    const link = { sockets: [client, database], isSilent: silencesNew, dropsAnswers: false }
    links.add(link)
    client.on('data', (data) => {
      if (link.isSilent) return
      database.write(data)
      if (!trap || !data.includes(trap)) return
      trap = undefined
      link.dropsAnswers = true
    })
    database.on('data', (data) => link.isSilent || link.dropsAnswers || client.write(data))
    for (const socket of link.sockets) {
      socket.setNoDelay().on('error', () => {})
      for (const event of ['end', 'close']) {
        socket.on(event, () => {
          if (link.isSilent) return
          for (const each of link.sockets) each.destroySoon()
          links.delete(link)
        })
      }
    }
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const url = new URL(databaseUrl)
  url.port = String((server.address() as AddressInfo).port)
  return {
    url: url.href,
    /** The open connections pass nothing more, not even their end, as after a firewall forgot them. */
    silence({ alsoNew = false } = {}) {
      silencesNew = alsoNew
      for (const link of links) link.isSilent = true
    },
    /** New connections work again. */
    heal() {
      silencesNew = false
    },
    /** The next statement that holds `text` reaches the database, and its answer is lost. */
    loseAnswerTo(text: string) {
      trap = text
    },
    close() {
      server.close()
      for (const { sockets } of links) for (const socket of sockets) socket.destroy()
    },
  }
}
