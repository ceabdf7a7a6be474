/** Whoever asks for access. A user from `@keywick/accounts` is one. */
export interface Actor {
  readonly id: string
  readonly role: 'admin' | 'member'
  readonly email?: string
  /** Of a job: the keys of the connectors that it may call. They count instead of tags. */
  readonly uses?: readonly string[]
  /** The token or connected app that they came with. Pass an actor on whole, so that its limits hold. */
  readonly token?: {
    readonly id: string
    readonly name: string
    /** It may call only operations that read. */
    readonly readOnly: boolean
    /** The ids of the only connector instances that it may use. Without them, all that its user may. */
    readonly connectors: readonly string[] | undefined
  }
}

/** Who may use an item besides admins: nobody, every user, or those with one of these filter tags. */
export type Audience = 'admins' | 'everyone' | Tag[]

/** A tag as code or an admin describes it. Flags default to false. */
export interface TagSpec {
  /** Up to 64 characters, unique whatever the letter case. */
  name: string
  description?: string
  /** Shown as a heading on the home page. */
  isGroup?: boolean
  /** Limits an item to the users who carry the tag. */
  isFilter?: boolean
  /** Owned by code: carried by admins alone, and never edited, deleted or linked by hand. */
  isSystem?: boolean
  /** Lower comes first. */
  sortOrder?: number
}

/** A stored tag. */
export interface Tag extends Readonly<Required<TagSpec>> {
  readonly id: string
}
