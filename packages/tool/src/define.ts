import { type FieldSchema, readFields } from '@keywick/configs'
import type { TagSpec } from '@keywick/tags'
import { z } from 'zod'
import type { ToolRequestContext } from './context.js'
import { ToolError } from './errors.js'
import type { ToolMeta, Visibility } from './meta.js'

/** Answers one request to a tool. */
export type ToolHandler<Config> = (
  context: ToolRequestContext<Config>,
) => Response | Promise<Response>

/** Declares a tool's routes. Paths are below `/tools/<key>`, and may hold `:name` and `*`. */
export interface ToolRouter<Config> {
  get(path: string, handler: ToolHandler<Config>): void
  post(path: string, handler: ToolHandler<Config>): void
  put(path: string, handler: ToolHandler<Config>): void
  patch(path: string, handler: ToolHandler<Config>): void
  delete(path: string, handler: ToolHandler<Config>): void
  /** Serves files from memory, so that a single executable carries them. Keys are file names. */
  static(path: string, files: Readonly<Record<string, string | Uint8Array>>): void
}

/** A tool, as its author writes it. */
export interface ToolSpec<Config extends FieldSchema> {
  /** Lower-case letters, digits and dashes. Stored rows refer to it, so never change it. */
  key: string
  name: string
  description?: string
  /** An emoji or a few letters, for its card. */
  icon?: string
  /** Its heading on the home page, unless it has a group tag. */
  category?: string
  /** Until an admin changes it. Default `private`. */
  defaultVisibility?: Visibility
  defaultTags?: readonly TagSpec[]
  /** Makes the card a link to another site, instead of a tool with routes. */
  externalUrl?: string
  config?: Config
  routes?(router: ToolRouter<z.output<Config>>): void
}

/** A checked tool, ready to be registered. */
export interface Tool<Config extends FieldSchema = FieldSchema> extends ToolMeta {
  readonly config: Config
  routes(router: ToolRouter<z.output<Config>>): void
  /** Another card with the same routes and settings of its own. `defaults` replaces their defaults. */
  variant(changes: Partial<ToolMeta> & { key: string; defaults?: Partial<z.output<Config>> }): Tool
}

function withDefaults(config: FieldSchema, defaults: object): FieldSchema {
  const fields = Object.entries(defaults).map(([name, value]) => [
    name,
    config.shape[name]?.default(value),
  ])
  return config.safeExtend(Object.fromEntries(fields.filter(([, field]) => field)))
}

/** Declares a web page that Keywick mounts at `/tools/<key>`. `config` is typed from its schema. */
export function defineTool<Config extends FieldSchema = z.ZodObject<Record<never, never>>>(
  spec: ToolSpec<Config>,
): Tool<Config> {
  const { key, name, externalUrl, routes, config = z.object({}) as FieldSchema as Config } = spec
  const refuse = (problem: string) =>
    new ToolError('invalid_definition', `The tool "${key}" ${problem}.`)
  if (typeof key !== 'string' || !/^[a-z\d][a-z\d-]{0,63}$/.test(key)) {
    throw refuse('needs a key of up to 64 lower-case letters, digits and dashes')
  }
  if (!name?.trim()) throw refuse('needs a name')
  if (!routes && !externalUrl) throw refuse('needs routes or an externalUrl')
  if (externalUrl && !/^https?:$/.test(URL.parse(externalUrl)?.protocol ?? '')) {
    throw refuse('needs an externalUrl that starts with https:// or http://')
  }
  readFields(config)
  return {
    key,
    name,
    description: spec.description ?? '',
    icon: spec.icon ?? (externalUrl ? '🔗' : '🔧'),
    category: spec.category ?? '',
    defaultVisibility: spec.defaultVisibility ?? 'private',
    defaultTags: spec.defaultTags ?? [],
    externalUrl,
    config,
    routes: (router) => routes?.(router),
    variant: ({ defaults = {}, ...changes }) =>
      defineTool({ ...spec, ...changes, config: withDefaults(config, defaults) as Config }) as Tool,
  }
}
