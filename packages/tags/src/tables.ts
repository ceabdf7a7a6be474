import type { Migrations } from '@keywick/db'
import { sql } from '@keywick/db'
import type { Kysely } from 'kysely'
import { TagError } from './errors.js'
import type { Tag, TagSpec } from './types.js'

export interface TagRow {
  id: string
  name: string
  folded_name: string
  description: string
  is_group: number
  is_filter: number
  is_system: number
  sort_order: number
}

export type TagTables = Kysely<{
  wick_tags: TagRow
  wick_tag_links: { holder: string; tag_id: string }
  wick_tag_seeds: { holder: string }
}>

export const migrations: Migrations = {
  name: 'tags',
  steps: [
    async (db) => {
      await sql`create table wick_tags (
        id text primary key, name text not null, folded_name text not null unique,
        description text not null, is_group integer not null, is_filter integer not null,
        is_system integer not null, sort_order integer not null)`.execute(db)
      await sql`create table wick_tag_links (
        holder text not null, tag_id text not null, primary key (holder, tag_id))`.execute(db)
      await sql`create table wick_tag_seeds (holder text primary key)`.execute(db)
    },
  ],
}

/** Users and items share one table of links. */
export const userHolder = (userId: string) => `user:${userId}`
export const itemHolder = (path: string) => `item:${path}`

/** In place of a tag's id, it marks an item as for admins only. One query reads it with the filters. */
export const ADMINS_ONLY = 'admins-only'

export const foldName = (name: string) => name.trim().normalize('NFKC').toLowerCase()

export function toRow(id: string, spec: TagSpec): TagRow {
  const { description = '', sortOrder = 0 } = spec
  const name = spec.name.trim()
  if (!/^\P{Cc}{1,64}$/u.test(name)) {
    throw new TagError('invalid_tag', "A tag's name needs 1 to 64 characters on one line.")
  }
  if (!/^\P{Cc}{0,500}$/u.test(description)) {
    throw new TagError('invalid_tag', "A tag's description is one line of up to 500 characters.")
  }
  if (!Number.isInteger(sortOrder) || Math.abs(sortOrder) > 1e6) {
    throw new TagError('invalid_tag', "A tag's order is a whole number of up to a million.")
  }
  return {
    id,
    name,
    folded_name: foldName(name),
    description,
    is_group: Number(spec.isGroup ?? false),
    is_filter: Number(Boolean(spec.isFilter || spec.isSystem)),
    is_system: Number(spec.isSystem ?? false),
    sort_order: sortOrder,
  }
}

export function fromRow(row: TagRow): Tag {
  return Object.freeze({
    id: row.id,
    name: row.name,
    description: row.description,
    isGroup: row.is_group === 1,
    isFilter: row.is_filter === 1,
    isSystem: row.is_system === 1,
    sortOrder: row.sort_order,
  })
}
