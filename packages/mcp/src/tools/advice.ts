const MAY_HAVE_RUN =
  'If the operation changes something, check whether it did before you repeat it.'
const TELL_THE_USER = 'Tell the user; calling again will not help.'

export const UPSTREAM_ADVICE = `If the error blames the input, compare "params" with the input_schema from wick_get. Otherwise try again later, or tell the user. ${MAY_HAVE_RUN}`

/** What to do next, for the refusals whose own words do not tell an agent. */
const ADVICE: Record<string, string> = {
  not_found: 'Take the tool_id from wick_search, or see wick_list.',
  invalid_input: 'Correct "params": wick_get with this tool_id gives the input_schema.',
  invalid_token: 'wick_encrypt gives the page where the user makes a token.',
  not_read_only: 'Run it with wick_execute.',
  timeout: `Ask for less, or try again later. ${MAY_HAVE_RUN}`,
  cancelled: MAY_HAVE_RUN,
  read_only_token: TELL_THE_USER,
  denied_by_rule: 'Tell the user, and do not look for a way around it.',
  not_connected: 'Give the user that link, and call again when they have connected.',
  credential_refused: TELL_THE_USER,
  forbidden: TELL_THE_USER,
  orphaned: TELL_THE_USER,
  locked: TELL_THE_USER,
}

export const adviceFor = (code: string): string | undefined =>
  Object.hasOwn(ADVICE, code) ? ADVICE[code] : undefined
