import { posix } from 'node:path'
import { unescape as percentDecode } from 'node:querystring'
import { isRecord } from '@keywick/support'
import { MAPPED, type Node, recordOf } from './values.js'

const FILES = 'x-wick-files'

/** The references that `bundle` has changed, for a message about one that leads nowhere. */
export const asWritten = new WeakMap<Node, string>()

/** A discriminator's mapping names schemas by references that are plain strings. Adds real ones. */
export function referMapping({ discriminator }: Node): void {
  if (!isRecord(discriminator)) return
  const targets = Object.entries(recordOf(discriminator.mapping)).filter(
    ([, target]) => typeof target === 'string' && /[/#]|\.(json|ya?ml)$/i.test(target),
  )
  if (targets.length > 0)
    discriminator[MAPPED] = Object.fromEntries(targets.map(([value, $ref]) => [value, { $ref }]))
}

/** Every object that has a `$ref`. The caller has checked the size. */
function* references(node: unknown): Generator<Node & { $ref: string }> {
  if (typeof node !== 'object' || node === null) return
  if (isRecord(node) && typeof node.$ref === 'string') yield node as Node & { $ref: string }
  for (const child of Object.values(node)) yield* references(child)
}

/**
 * Moves the files that a document refers to into it, and points the references there. One that
 * `load` does not give stays as it is, and so is not followed.
 */
export async function bundle(
  root: Node,
  rootName: string,
  load: (path: string) => Promise<unknown>,
): Promise<void> {
  const files: Node = {}
  const pointers = new Map<string, string | undefined>([[rootName, '#']])
  const queue: [path: string, content: unknown][] = [[rootName, root]]
  for (const [path, content] of queue) {
    // A YAML alias can put one reference in several places.
    for (const node of new Set(references(content))) {
      const [, file = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(node.$ref) ?? []
      if (/^([a-z][a-z\d+.-]*:|\/)/i.test(file)) continue
      const target = file ? posix.join(posix.dirname(path), percentDecode(file)) : path
      if (!pointers.has(target)) {
        const loaded = await load(target)
        const name = `file${queue.length}`
        pointers.set(target, loaded === undefined ? undefined : `#/${FILES}/${name}`)
        if (loaded !== undefined) {
          files[name] = loaded
          queue.push([target, loaded])
        }
      }
      const pointer = pointers.get(target)
      if (!pointer) continue
      asWritten.set(node, node.$ref)
      node.$ref = pointer + fragment.replace(/^(?=[^/])/, '/').replace(/^\/$/, '')
    }
  }
  root[FILES] = files
}
