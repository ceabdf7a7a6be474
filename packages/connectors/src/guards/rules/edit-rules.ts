import { readRules } from './read-rules.js'

/** The same YAML, comments and all, with each rule's operation replaced where `keyFor` gives one. */
export function replaceOperations(
  yaml: string,
  keyFor: (written: string) => string | undefined,
): string {
  let edited = yaml
  for (const { operation } of readRules(yaml).toReversed()) {
    const key = operation && keyFor(operation.text)
    if (!operation || !key) continue
    const [start, end] = operation.range
    const ending = /\s*$/.exec(yaml.slice(start, end))
    edited = edited.slice(0, start) + key + ending + edited.slice(end)
  }
  return edited
}

/** Mends what editors and web pages do to text, and `POST` where the key is `post`. */
export function tidyRules(yaml: string, keys: readonly string[]): string {
  const plain = yaml
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^[-\t \u00a0]*(\w+:\u00a0)?/gm, (start) =>
      start.replaceAll('\t', '  ').replaceAll('\u00a0', ' '),
    )
  return replaceOperations(`${plain.trimEnd()}\n`, (written) => {
    const [only, another] = keys.filter((key) => key.toLowerCase() === written.toLowerCase())
    return only !== written && !another ? only : undefined
  })
}
