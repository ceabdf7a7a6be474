import type { User } from '@keywick/accounts'
import { countAttempt, logRefusal } from '../attempts.js'
import type { AnyVisit } from '../visit.js'

const WINDOW_MS = 15 * 60_000
/** People type their password into the wrong field, and that must not reach the log. */
const PLAIN_ADDRESS = /^[\w.+-]+@[a-z\d-]+(\.[a-z\d-]+)*\.[a-z]{2,}$/

/**
 * The user with this password, if there is one. Wrong guesses are logged and limited, on every node
 * together.
 */
export async function checkPassword(
  visit: AnyVisit,
  email: string,
  password: string,
): Promise<User | undefined> {
  const { users } = visit.app.accounts
  const account = email.trim().toLowerCase()
  const known = users.find(account)
  const actor = known?.email ?? (PLAIN_ADDRESS.test(account) ? account : 'unknown')
  const limits = [
    { key: `sign-in ${visit.ip} ${account}`, limit: 5, of: 'for this account from this address' },
    { key: `sign-in from ${visit.ip}`, limit: 50, of: 'from this address' },
    { key: `sign-in as ${account}`, limit: 50, of: 'for this account' },
  ]
  const refund = await countAttempt(visit, {
    what: 'wrong passwords',
    windowMs: WINDOW_MS,
    limits,
    async onRefused(key) {
      const action = `Locked out: too many wrong passwords ${limits.find((each) => each.key === key)?.of}.`
      const fromHere = { key: `lockouts from ${visit.ip}`, limit: 20, windowMs: WINDOW_MS }
      const once = { limit: 1, windowMs: WINDOW_MS }
      if ((await visit.app.accounts.throttle.attempt(`locked ${key}`, once)) === 0)
        await logRefusal(visit, { action, actor }, fromHere)
    },
  })
  const user = await users.verifyPassword(account, password)
  if (user) await refund()
  else {
    const cause = !known
      ? 'there is no such account'
      : known.hasPassword
        ? 'wrong password'
        : 'the account has no password'
    await visit.logChange(`${visit.user ? 'Password check' : 'Sign-in'} failed: ${cause}.`, actor)
  }
  return user
}
