import { homedir } from 'node:os'

/** A path from a prompt, which no shell has read: a dragged file has quotes, and `~` is still there. */
export function typedPath(typed: string): string {
  const path = typed.trim().replace(/^(["'])(.*)\1$/, '$2')
  return path.replace(/^~(?=$|[/\\])/, () => homedir())
}
