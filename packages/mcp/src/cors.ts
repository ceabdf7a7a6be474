/** The answer to a browser that asks what a page may send. It comes without a token. */
export function preflight({ headers }: Request): Response {
  return new Response(null, {
    status: 204,
    headers: {
      // Clients also try GET and DELETE, and must be able to read the 405.
      'access-control-allow-methods': 'POST, GET, DELETE',
      'access-control-allow-headers':
        headers.get('access-control-request-headers') ??
        'Authorization, Content-Type, Mcp-Protocol-Version, Mcp-Session-Id, Mcp-Method, Mcp-Name',
      'access-control-max-age': '7200',
    },
  })
}

/** Lets a page of a trusted origin read a response. Cookies play no part, so none are allowed. */
export function allowOrigin(response: Response, origin: string): Response {
  response.headers.set('access-control-allow-origin', origin)
  response.headers.set('access-control-expose-headers', 'WWW-Authenticate, Mcp-Session-Id')
  response.headers.append('vary', 'Origin')
  return response
}
