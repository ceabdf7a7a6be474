const MAX_ARGUMENT_LENGTH = 500

export function textArgument(value: unknown): string | undefined {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : ''
  return text && text.length <= MAX_ARGUMENT_LENGTH ? text : undefined
}

export const needs = (name: string) =>
  `"${name}" must be a string of 1 to ${MAX_ARGUMENT_LENGTH} characters.`
