// A graph maps each file of a package to those that it imports. Imports of types count too.
import { sep } from 'node:path'

/** The members of one circle, with the first one again at the end. */
export function findCircle(graph) {
  const cleared = new Set()
  const search = (node, trail) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node]
    if (cleared.has(node)) return undefined
    for (const next of graph.get(node) ?? []) {
      const circle = search(next, [...trail, node])
      if (circle) return circle
    }
    cleared.add(node)
    return undefined
  }
  return [...graph.keys()].reduce((circle, node) => circle ?? search(node, []), undefined)
}

/** The same graph, with each top folder as one member. */
export function betweenFolders(graph) {
  const memberOf = (file) => (file.includes(sep) ? `${file.split(sep)[0]}/` : file)
  const folders = new Map()
  for (const [file, targets] of graph) {
    const member = memberOf(file)
    const others = targets.map(memberOf).filter((target) => target !== member)
    folders.set(member, [...(folders.get(member) ?? []), ...others])
  }
  return folders
}
