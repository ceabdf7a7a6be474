import { ADMINS_ONLY, fromRow, itemHolder, type TagTables } from './tables.js'
import type { Tag } from './types.js'

const inOrder = (a: Tag, b: Tag) => a.sortOrder - b.sortOrder || a.name.localeCompare(b.name, 'en')

/** The tag tables, in memory. */
export class TagIndex {
  tags = new Map<string, Tag>()
  seeded = new Set<string>()
  adminsOnly = new Set<string>()
  #held = new Map<string, Tag[]>()

  heldBy(holder: string): Tag[] {
    return [...(this.#held.get(holder) ?? [])]
  }

  itemsGuardedOnlyBy(tagId: string): number {
    return [...this.#held].filter(([holder, tags]) => {
      const filters = tags.filter((tag) => tag.isFilter)
      return holder.startsWith(itemHolder('')) && filters.length === 1 && filters[0]?.id === tagId
    }).length
  }

  /** Loads one holder's links, or everything. */
  async load(db: TagTables, holder: string | undefined): Promise<void> {
    let linkQuery = db.selectFrom('wick_tag_links').selectAll()
    let seedQuery = db.selectFrom('wick_tag_seeds').selectAll()
    if (holder) {
      linkQuery = linkQuery.where('holder', '=', holder)
      seedQuery = seedQuery.where('holder', '=', holder)
    }
    // Links before tags: a link whose tag is unknown would leave its item open.
    const links = await linkQuery.execute()
    const seeds = await seedQuery.execute()
    const isKnown = (id: string) => id === ADMINS_ONLY || this.tags.has(id)
    if (holder && !links.every((link) => isKnown(link.tag_id))) return this.load(db, undefined)
    if (holder) {
      this.#held.delete(holder)
      this.seeded.delete(holder)
      this.adminsOnly.delete(holder)
    } else {
      const tags = (await db.selectFrom('wick_tags').selectAll().execute()).map(fromRow)
      this.tags = new Map(tags.sort(inOrder).map((tag) => [tag.id, tag]))
      this.#held = new Map()
      this.seeded = new Set()
      this.adminsOnly = new Set()
    }
    for (const seed of seeds) this.seeded.add(seed.holder)
    for (const link of links) {
      if (link.tag_id === ADMINS_ONLY) this.adminsOnly.add(link.holder)
      const tag = this.tags.get(link.tag_id)
      if (tag) this.#held.set(link.holder, [...this.heldBy(link.holder), tag].sort(inOrder))
    }
  }
}
