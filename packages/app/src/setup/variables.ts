import type { Env } from '../options.js'

/** `${NAME}`, or `$${`, which stands for a plain `${`. */
const REFERENCE = /\$\$\{|\$\{([^}\n]*)\}/g

export const escaped = (text: string): string => text.replaceAll('${', () => '$${')

export const hasReference = (text: string): boolean =>
  [...text.matchAll(REFERENCE)].some(([, name]) => name !== undefined)

export function withVariables(text: string, env: Env): string {
  return text.replace(REFERENCE, (_, name: string | undefined) => {
    if (name === undefined) return '${'
    if (!/^[a-z_]\w*$/i.test(name.trim()))
      throw new Error(`Write a variable as \${NAME}, and a plain \${ as $\${.`)
    const value = Object.hasOwn(env, name.trim()) && env[name.trim()]
    if (value) return value
    throw new Error(`The variable ${name.trim()} is ${value === '' ? 'empty' : 'not set'}.`)
  })
}

/** Gives each secret a variable of its own, named after its owner and key. */
export function variableNamer(): (owner: string, key: string) => string {
  const taken = new Set<string>()
  return (owner, key) => {
    const words = `${owner} ${key}`.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase()
    const base = (words.match(/[A-Z\d]+/g) ?? []).join('_').replace(/^(?![A-Z])/, '_')
    let name = base
    for (let count = 2; taken.has(name); count++) name = `${base}_${count}`
    taken.add(name)
    return `\${${name}}`
  }
}
