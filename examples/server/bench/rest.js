// The upstream: a REST server that answers `GET /items?n=10` with that many JSON records.
import { createHash } from 'node:crypto'
import { createServer } from 'node:http'

const WORDS = 'sturdy compact widget for everyday use in several sizes and colours'.split(' ')

const record = (id) => ({
  id,
  sku: createHash('sha256').update(String(id)).digest('hex').slice(0, 12),
  name: `Item ${id}`,
  description: WORDS.slice(id % 3).join(' '),
  price: 9.99 + id,
  in_stock: id % 4 > 0,
  tags: [WORDS[id % 5], WORDS[id % 7]],
  created_at: new Date(1_700_000_000_000 + id * 86_400_000).toISOString(),
})

const pages = new Map()

function page(url) {
  const length = Math.min(Number(new URL(url, 'http://rest').searchParams.get('n')), 50_000)
  return Buffer.from(JSON.stringify(Array.from({ length }, (_, index) => record(index + 1))))
}

createServer({ keepAliveTimeout: 60_000 }, ({ url }, response) => {
  if (!pages.has(url)) pages.set(url, page(url))
  response.setHeader('content-type', 'application/json').end(pages.get(url))
}).listen(Number(process.env.PORT), '127.0.0.1')
