/** Splits `conn:<id>/<operation>`. The prefix may be missing. */
export function parseToolId(toolId: string): { connectorId: string; operation: string } {
  const path = toolId.trim().replace(/^conn:/, '')
  const slash = path.indexOf('/')
  if (slash < 0) return { connectorId: path, operation: '' }
  return { connectorId: path.slice(0, slash), operation: path.slice(slash + 1) }
}

export const toolIdOf = (connectorId: string, operation: string) =>
  `conn:${connectorId}/${operation}`
