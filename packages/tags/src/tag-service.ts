import { randomUUID } from 'node:crypto'
import { type Database, type Migrations, migrate, type Topic, watchTopic } from '@keywick/db'
import { plural } from '@keywick/support'
import { defaultTags } from './default-tags.js'
import { TagError } from './errors.js'
import {
  ADMINS_ONLY,
  foldName,
  fromRow,
  itemHolder,
  migrations,
  type TagTables,
  toRow,
  userHolder,
} from './tables.js'
import { TagIndex } from './tag-index.js'
import type { Actor, Audience, Tag, TagSpec } from './types.js'

const notStarted = () => new TagError('not_started', 'Call start() on the TagService first.')
const notFound = (tag: string) => new TagError('not_found', `There is no tag "${tag}".`)

/**
 * Tags, who carries them, and what they are on. An item is any path, such as `/tools/hello` or
 * `/connectors/<id>`. Reads come from memory. Wherever a tag is asked for, its id or name will do.
 */
export class TagService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  readonly #db: TagTables
  readonly #index = new TagIndex()
  #topic: Topic | undefined

  constructor(db: Database) {
    this.#db = db
  }

  /** Migrates and loads. */
  async start(): Promise<void> {
    await migrate(this.#db, migrations)
    this.#topic = await watchTopic(this.#db, 'tags', (holder) => this.#index.load(this.#db, holder))
    if (this.find(defaultTags.system.name)?.isSystem) return
    await this.#write((db) => ensureTag(db, defaultTags.system))
  }

  /** Stops following other processes' changes. */
  async close(): Promise<void> {
    await this.#topic?.close()
  }

  /**
   * The one access rule: admins reach everything, an item with no filter tag is open to everyone,
   * and any other needs one of its filter tags. Without an actor, only open items pass. An item that
   * is restricted to admins opens to nobody else.
   */
  canAccess(actor: Actor | undefined, path: string): boolean {
    // Before the links are loaded, every item would look open.
    if (!this.#topic) throw notStarted()
    if (actor?.role === 'admin') return true
    const audience = this.audienceOf(path)
    if (typeof audience === 'string') return audience === 'everyone'
    return actor !== undefined && this.ofUser(actor).some((tag) => audience.includes(tag))
  }

  /** Who may use an item. */
  audienceOf(path: string): Audience {
    if (this.#index.adminsOnly.has(itemHolder(path))) return 'admins'
    const filters = this.ofItem(path).filter((tag) => tag.isFilter)
    if (filters.length === 0) return 'everyone'
    const given = filters.filter((tag) => !tag.isSystem)
    return given.length > 0 ? given : 'admins'
  }

  /** Every tag, by sort order and then name. */
  list(): Tag[] {
    return [...this.#index.tags.values()]
  }

  /** The tags that head groups on the home page, in order. */
  groups(): Tag[] {
    return this.list().filter((tag) => tag.isGroup)
  }

  /** A tag by id, or by name in any letter case. */
  find(tag: string): Tag | undefined {
    const name = foldName(tag)
    return this.#index.tags.get(tag) ?? this.list().find((each) => foldName(each.name) === name)
  }

  /** An item's tags. */
  ofItem(path: string): Tag[] {
    return this.#index.heldBy(itemHolder(path))
  }

  /** A user's tags. Admins carry the System tags, and nobody else does. */
  ofUser(actor: Actor): Tag[] {
    const given = this.#index.heldBy(userHolder(actor.id)).filter((tag) => !tag.isSystem)
    return actor.role === 'admin' ? [...given, ...this.list().filter((tag) => tag.isSystem)] : given
  }

  /** Makes a tag. */
  async create(spec: Omit<TagSpec, 'isSystem'>): Promise<Tag> {
    const row = toRow(randomUUID(), { ...spec, isSystem: false })
    await this.#write(async (db) => {
      await refuseNamesake(db, row)
      await db.insertInto('wick_tags').values(row).execute()
    })
    return fromRow(row)
  }

  /** The tag of this name, made as a filter tag if there is none. */
  async ensureFilter(name: string): Promise<Tag> {
    return this.find(name) ?? this.#write((db) => ensureTag(db, { name, isFilter: true }))
  }

  /**
   * Changes a tag. What is absent or `undefined` stays as it is. An item's only filter must stay one.
   */
  async update(tag: string, changes: Partial<Omit<TagSpec, 'isSystem'>>): Promise<Tag> {
    const { id } = this.#editable(tag)
    const given = Object.fromEntries(Object.entries(changes).filter(([, to]) => to !== undefined))
    return this.#write(async (db) => {
      const tags = db.selectFrom('wick_tags').selectAll()
      const stored = await tags.where('id', '=', id).executeTakeFirst()
      if (!stored) throw notFound(tag)
      const row = toRow(id, { ...fromRow(stored), ...given, isSystem: stored.is_system === 1 })
      await refuseNamesake(db, row)
      if (stored.is_filter && !row.is_filter) await refuseOpening(db, stored)
      await db.updateTable('wick_tags').set(row).where('id', '=', id).execute()
      return fromRow(row)
    })
  }

  /** Deletes a tag. One that is an item's only filter is refused: that would open the item to all. */
  async delete(tag: string): Promise<void> {
    const { id, name } = this.#editable(tag)
    await this.#write(async (db) => {
      await refuseOpening(db, { id, name })
      await db.deleteFrom('wick_tag_links').where('tag_id', '=', id).execute()
      await db.deleteFrom('wick_tags').where('id', '=', id).execute()
    })
  }

  /**
   * Replaces an item's tags, or adds and removes some. Its System tags stay.
   *
   * `adminsOnly` closes the item to everyone else, or ends that. Without it, a closed item stays so
   * until its tags are replaced or it gets a filter tag, since those say who may use it.
   */
  setItemTags(
    path: string,
    tags: TagChange,
    options: { adminsOnly?: boolean } = {},
  ): Promise<void> {
    const namesUsers = Array.isArray(tags) || tags.add?.some((tag) => this.find(tag)?.isFilter)
    return this.#link(
      itemHolder(path),
      tags,
      options.adminsOnly ?? (namesUsers ? false : undefined),
    )
  }

  /** Replaces a user's tags, or adds and removes some. A System tag is refused. */
  setUserTags(userId: string, tags: TagChange): Promise<void> {
    return this.#link(userHolder(userId), tags)
  }

  /** Drops every link of an item that no longer exists. */
  async forgetItem(path: string): Promise<void> {
    const holder = itemHolder(path)
    await this.#write(async (db) => {
      await db.deleteFrom('wick_tag_links').where('holder', '=', holder).execute()
      await db.deleteFrom('wick_tag_seeds').where('holder', '=', holder).execute()
    }, holder)
  }

  /**
   * Gives an item its default tags, the first time only, so that an admin's changes survive a
   * restart. Existing tags keep their flags. System tags are the exception: code owns them.
   */
  async ensureDefaults(path: string, specs: readonly TagSpec[]): Promise<void> {
    const holder = itemHolder(path)
    const held = this.ofItem(path)
    const isInPlace = (spec: TagSpec) =>
      !spec.isSystem || held.some((tag) => tag.isSystem && tag === this.find(spec.name))
    if (specs.length === 0 || (this.#index.seeded.has(holder) && specs.every(isInPlace))) return
    await this.#write(async (db) => {
      const seed = await db
        .insertInto('wick_tag_seeds')
        .values({ holder })
        .onConflict((conflict) => conflict.doNothing())
        .returning('holder')
        .executeTakeFirst()
      const isFirstTime = seed !== undefined && held.length === 0
      for (const spec of specs) {
        const { id } = await ensureTag(db, spec)
        if (isFirstTime || spec.isSystem) await addLink(db, holder, id)
      }
    })
  }

  async #link(holder: string, change: TagChange, adminsOnly?: boolean): Promise<void> {
    const replaces = Array.isArray(change)
    const { add = [], remove = [] } = replaces ? { add: change } : change
    const added = add.map((tag) => this.#editable(tag).id)
    const removed = remove.map((tag) => this.#editable(tag).id)
    if (replaces) removed.push(...this.list().flatMap((tag) => (tag.isSystem ? [] : tag.id)))
    if (adminsOnly !== undefined) (adminsOnly ? added : removed).push(ADMINS_ONLY)
    await this.#write(async (db) => {
      if (removed.length > 0) {
        const links = db.deleteFrom('wick_tag_links').where('holder', '=', holder)
        await links.where('tag_id', 'in', removed).execute()
      }
      for (const id of added) await addLink(db, holder, id)
    }, holder)
  }

  #editable(idOrName: string): Tag {
    const tag = this.find(idOrName)
    if (!tag) throw notFound(idOrName)
    if (!tag.isSystem) return tag
    throw new TagError(
      'system_tag',
      `"${tag.name}" is a System tag. Admins carry it automatically, and it cannot be changed or given by hand.`,
    )
  }

  #write<Result>(work: (db: TagTables) => Promise<Result>, holder?: string): Promise<Result> {
    if (!this.#topic) throw notStarted()
    return this.#topic.write(work, holder)
  }
}

/** The whole new list of tags, or those to add and remove. */
export type TagChange = string[] | { add?: readonly string[]; remove?: readonly string[] }

function namesakeOf(db: TagTables, { folded_name }: { folded_name: string }) {
  const tags = db.selectFrom('wick_tags').selectAll()
  return tags.where('folded_name', '=', folded_name).executeTakeFirst()
}

async function refuseNamesake(db: TagTables, row: { id: string; folded_name: string }) {
  const other = await namesakeOf(db, row)
  if (!other || other.id === row.id) return
  throw new TagError('duplicate_name', `A tag named "${other.name}" exists. Pick another name.`)
}

async function refuseOpening(db: TagTables, { id, name }: { id: string; name: string }) {
  const current = new TagIndex()
  await current.load(db, undefined)
  const opened = current.itemsGuardedOnlyBy(id)
  if (opened === 0) return
  throw new TagError(
    'in_use',
    `"${name}" is the only filter on ${plural(opened, 'item')}, which would open to everyone. Take it off ${opened === 1 ? 'that item' : 'them'} first.`,
  )
}

async function ensureTag(db: TagTables, spec: TagSpec): Promise<Tag> {
  const row = toRow(randomUUID(), spec)
  const existing = await namesakeOf(db, row)
  if (!existing) await db.insertInto('wick_tags').values(row).execute()
  else if (spec.isSystem) {
    const flags = { is_system: 1, is_filter: 1 }
    await db.updateTable('wick_tags').set(flags).where('id', '=', existing.id).execute()
  }
  return fromRow(existing ?? row)
}

async function addLink(db: TagTables, holder: string, tagId: string): Promise<void> {
  await db
    .insertInto('wick_tag_links')
    .values({ holder, tag_id: tagId })
    .onConflict((conflict) => conflict.doNothing())
    .execute()
}
