// Makes a small made-up shop for the README's first run, and prints its URL. One that exists is kept.
import { existsSync, mkdirSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { openDatabase, sql } from '@keywick/db'

const STATEMENTS = [
  sql`create table customers (id integer primary key, name text not null, country text, iban text)`,
  sql`create table orders (
    id integer primary key,
    customer_id integer not null references customers,
    placed_on text not null,
    status text not null check (status in ('open', 'paid', 'cancelled')),
    total real not null
  )`,
  sql`insert into customers values
    (1, 'Corner Bakery', 'FR', 'FR00 0000 0001'),
    (2, 'Harbour Books', 'IE', 'IE00 0000 0002'),
    (3, 'Hilltop Cycles', 'DE', 'DE00 0000 0003')`,
  sql`insert into orders values
    (1, 1, '2026-01-12', 'paid', 120.5),
    (2, 2, '2026-01-20', 'paid', 89),
    (3, 3, '2026-02-03', 'open', 1450),
    (4, 1, '2026-02-17', 'open', 64.25),
    (5, 2, '2026-02-26', 'cancelled', 310),
    (6, 3, '2026-03-01', 'open', 215)`,
]

const file = join(homedir(), '.keywick', 'sample-shop.db')
mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
const isNew = !existsSync(file)
const db = await openDatabase(file)
if (isNew)
  await db.transaction().execute(async (transaction) => {
    for (const statement of STATEMENTS) await statement.execute(transaction)
  })
await db.destroy()
console.log(`sqlite:${file}`)
