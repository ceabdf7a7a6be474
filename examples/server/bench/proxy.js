// The ceiling: node:http alone, which passes the upstream's text on inside a tool result.
import { Agent, createServer, get } from 'node:http'

const agent = new Agent({ keepAlive: true })

function read(stream, onText) {
  const chunks = []
  stream.on('data', (chunk) => chunks.push(chunk))
  stream.on('end', () => onText(Buffer.concat(chunks).toString()))
}

createServer((request, response) => {
  if (request.method !== 'POST') return response.end()
  read(request, (body) => {
    const { id, params } = JSON.parse(body)
    get(`${process.env.UPSTREAM}/items?n=${params.arguments.n}`, { agent }, (answer) =>
      read(answer, (text) => {
        const result = { content: [{ type: 'text', text }] }
        response.setHeader('content-type', 'application/json')
        response.end(JSON.stringify({ result, jsonrpc: '2.0', id }))
      }),
    )
  })
}).listen(Number(process.env.PORT), '127.0.0.1')
