export { defaultTags } from './default-tags.js'
export { TagError } from './errors.js'
export { type TagChange, TagService } from './tag-service.js'
export type { Actor, Audience, Tag, TagSpec } from './types.js'
