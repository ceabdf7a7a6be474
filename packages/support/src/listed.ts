/** Names for a message: the first `max`, and "and more" if there are others. */
export const listed = (names: readonly string[], max = 20): string =>
  names.slice(0, max).join(', ') + (names.length > max ? ' and more' : '')
