import { hash } from 'node:crypto'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { getMimeType } from 'hono/utils/mime'
import { createContext, type RequestState } from './context.js'
import type { Tool, ToolHandler } from './define.js'
import { ToolError } from './errors.js'
import { answerRefusedCall } from './refused-call.js'

const MAX_BODY_BYTES = 4 * 1024 * 1024

type Bindings = { state: RequestState; path: string }

const below = (path: string) => `/${path.replace(/^\/+|\/+$/g, '')}`

function fileResponse(request: Request, name: string, content: string | Uint8Array, etag: string) {
  const type = getMimeType(name) ?? 'application/octet-stream'
  // Private, because a tool's files are as restricted as its pages.
  const headers = { etag, 'content-type': type, 'cache-control': 'private, no-cache' }
  const isFresh = request.headers.get('if-none-match') === etag
  return new Response(isFresh ? null : content, { status: isFresh ? 304 : 200, headers })
}

/** Runs a tool's `routes` once. The result answers requests by their path below the tool. */
export function compileRoutes(tool: Tool) {
  const hono = new Hono<{ Bindings: Bindings }>({
    getPath: (_, options) => below(options?.env?.path ?? ''),
  })
  hono.use(
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: (c) => c.json({ error: 'The request is over 4 MiB.' }, 413),
    }),
  )
  hono.onError((error, c) => {
    if (error instanceof ToolError && error.code === 'bad_request')
      return c.json({ error: error.message }, 400)
    throw error
  })
  const on = (method: string) => (path: string, handler: ToolHandler<Record<string, unknown>>) =>
    void hono.on(method, below(path), async (c) => {
      const context = createContext(c, c.env.state)
      const response = await (async () => handler(context))().catch((error) =>
        answerRefusedCall(context, error),
      )
      if (response instanceof Response) return response
      throw new Error(
        `${method} ${path} of the tool "${tool.key}" must return a response, such as c.html(…).`,
      )
    })
  tool.routes({
    get: on('GET'),
    post: on('POST'),
    put: on('PUT'),
    patch: on('PATCH'),
    delete: on('DELETE'),
    static(path, files) {
      for (const [name, content] of Object.entries(files)) {
        const etag = `"${hash('sha256', content).slice(0, 16)}"`
        hono.get(below(below(path) + below(name)), (c) =>
          fileResponse(c.req.raw, name, content, etag),
        )
      }
    },
  })
  const { externalUrl } = tool
  if (externalUrl) hono.get('/', (c) => c.redirect(externalUrl))
  return async (request: Request, bindings: Bindings) => hono.fetch(request, bindings)
}
