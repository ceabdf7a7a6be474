import type { TagSpec } from '@keywick/tags'

/** A `public` tool needs no sign-in. Filter tags limit both kinds. */
export type Visibility = 'public' | 'private'

/** What describes a tool. */
export interface ToolMeta {
  readonly key: string
  readonly name: string
  readonly description: string
  readonly icon: string
  readonly category: string
  readonly defaultVisibility: Visibility
  readonly defaultTags: readonly TagSpec[]
  readonly externalUrl: string | undefined
}
