import type { ModuleState } from '@keywick/configs'
import { type CallConnector, decodeText, errorMessage, parseJson } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { html, type SafeHtml } from '@keywick/webui'
import type { Context } from 'hono'
import type { z } from 'zod'
import { ToolError } from './errors.js'
import type { ToolMeta } from './meta.js'

/** The signed-in user. */
export interface ToolUser extends Actor {
  readonly email?: string
  readonly name?: string
}

/** A tool's page, before the host puts its own frame around it. */
export interface ToolPage {
  tool: ToolMeta
  /** With the "setup required" banner, if that is due. */
  content: SafeHtml
  status: number
}

/** What the server around the tools knows about a request. */
export interface ToolHost {
  user?: ToolUser | undefined
  /** The visitor's address, for the audit log. */
  ip?: string | undefined
  /** What stands before `/tools` in the browser's address, such as `/team`. */
  prefix?: string
  /** The request's path from `/tools` on, decoded as Hono's `req.path` is. Default: the URL's path without the prefix. */
  path?: string
  /** Where this user can change a tool's settings, if they can. */
  settingsUrl?(tool: ToolMeta): string | undefined
  /** Default: a bare HTML document. */
  render?(page: ToolPage): Response | Promise<Response>
}

/** The part of {@link ToolRequestContext} that needs no app, and that a test can make by hand. */
export interface ToolContext<Config> {
  readonly request: Request
  /** The current settings. A required one is `undefined` while it is in `missing`. */
  readonly config: Readonly<Config>
  /** The keys of the required settings that have no value yet. */
  readonly missing: readonly string[]
  readonly meta: ToolMeta
  /** The tool's own path in the browser, such as `/tools/hello`. Start links with it. */
  readonly base: string
  /** Absent when a public tool has an anonymous visitor. */
  readonly user: ToolUser | undefined
  /** A `:name` part of the route, or empty. */
  param(name: string): string
  /** A query parameter, or empty. */
  query(name: string): string
  /** A text field of a posted form, or empty. Of a repeated field, the last. */
  form(name: string): Promise<string>
  /** The JSON body, checked against the schema. A bad one ends the request with 400. */
  body<Schema extends z.ZodType>(schema: Schema): Promise<z.output<Schema>>
  /** A page in the host's frame. Make `content` with the `html` template or a view. */
  html(content: SafeHtml, status?: number): Promise<Response>
  json(value: unknown, status?: number): Response
  text(text: string, status?: number): Response
  /** Default 303, which suits the answer to a form. */
  redirect(url: string, status?: 301 | 302 | 303 | 307 | 308): Response
}

/** One request to a tool. */
export interface ToolRequestContext<Config = Record<string, unknown>> extends ToolContext<Config> {
  /** Calls a connector as the signed-in user, with their access. An anonymous visitor has none. */
  readonly call: CallConnector
  /** What the tool remembers, for all its users together. */
  readonly state: ModuleState
  /** Writes a line to the server's log, without secrets. */
  readonly log: (message: string) => void
  /** Every text of a field that repeats, such as a group of checkboxes. */
  formAll(name: string): Promise<string[]>
  /** The files of a field in a `multipart/form-data` form. */
  files(name: string): Promise<File[]>
}

export interface RequestState extends Pick<ToolRequestContext, 'call' | 'state' | 'log'> {
  tool: ToolMeta
  host: ToolHost
  config: Readonly<Record<string, unknown>>
  missing: readonly string[]
}

function barePage({ tool, content, status }: ToolPage): Response {
  const page = html`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${tool.name}</title><main><h1>${tool.name}</h1>${content}</main></html>`
  return new Response(String(page), {
    status,
    headers: { 'content-type': 'text/html; charset=utf-8' },
  })
}

function setupBanner({ tool, host, missing }: RequestState): SafeHtml | undefined {
  if (missing.length === 0) return undefined
  const url = host.settingsUrl?.(tool)
  const fix = url
    ? html`<a href="${url}">Open its settings</a>.`
    : 'Ask an admin to finish its settings.'
  return html`<p class="notice warning"><strong>Setup required.</strong> This tool needs ${missing.join(', ')}. ${fix}</p>`
}

export function createContext(c: Context, state: RequestState): ToolRequestContext {
  const { tool, host, config, missing, call, log } = state
  const unreadable = (error: unknown): never => {
    throw new ToolError('bad_request', errorMessage(error))
  }
  const posted = async (name: string) =>
    [(await c.req.parseBody({ all: true }).catch(unreadable))[name] ?? []].flat()
  const formAll = async (name: string) =>
    (await posted(name)).flatMap((value) =>
      typeof value === 'string' ? value.replaceAll('\r\n', '\n') : [],
    )
  return {
    request: c.req.raw,
    call,
    state: state.state,
    log,
    config,
    missing,
    meta: tool,
    base: `${host.prefix ?? ''}/tools/${tool.key}`,
    user: host.user,
    param: (name) => c.req.param(name) ?? '',
    query: (name) => c.req.query(name) ?? '',
    form: async (name) => (await formAll(name)).at(-1) ?? '',
    formAll,
    // A browser sends an empty file without a name for a field that was left alone.
    files: async (name) =>
      (await posted(name)).filter(
        (value): value is File => value instanceof File && (value.name !== '' || value.size > 0),
      ),
    async body(schema) {
      const read = async () =>
        parseJson(decodeText(new Uint8Array(await c.req.arrayBuffer()), 'The body'), 'The body')
      const result = await schema.safeParseAsync(await read().catch(unreadable))
      if (result.success) return result.data
      const issues = result.error.issues.slice(0, 5)
      return unreadable(
        issues.map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`).join('; '),
      )
    },
    html: async (content, status = 200) =>
      (host.render ?? barePage)({ tool, status, content: html`${setupBanner(state)}${content}` }),
    json: (value, status = 200) => Response.json(value ?? null, { status }),
    text: (text, status = 200) =>
      new Response(text, { status, headers: { 'content-type': 'text/plain; charset=utf-8' } }),
    redirect: (url, status = 303) => c.redirect(url, status),
  }
}
