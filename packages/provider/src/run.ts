import type { EnrollTarget } from './context.js'
import { ProviderError } from './errors.js'
import type { Params } from './params.js'
import type { Enrollment, Provider } from './provider.js'
import { type RunOptions, Session } from './session.js'

function checkSecret(provider: Provider, secret: Uint8Array): void {
  if (secret?.length === 32) return
  throw new ProviderError('failed', `The ${provider.type} provider must return 32 bytes.`)
}

const limitOf = (provider: Provider, run: RunOptions) =>
  provider.timeoutMs === undefined ? undefined : (run.timeoutMs ?? provider.timeoutMs)

/** Checks enrolment options and fills in the defaults. Those of other providers are dropped. */
export function resolveOptions(provider: Provider, chosen: Params = {}): Params {
  const options: Record<string, string> = {}
  for (const option of provider.options ?? []) {
    const typed = chosen[option.key]?.trim() ?? option.default
    const listed = option.values.find((value) => value.toLowerCase() === typed.toLowerCase())
    if (listed === undefined && !option.open) {
      const allowed = option.values.join(', ')
      throw new ProviderError('invalid_option', `${option.label} must be one of: ${allowed}.`)
    }
    options[option.key] = listed ?? typed
  }
  provider.checkOptions?.(options)
  return options
}

/** Enrols with checked options, under the provider's time limit. */
export async function enrollSecret(
  provider: Provider,
  run: RunOptions & { options?: Params; target?: EnrollTarget } = {},
): Promise<Enrollment> {
  const options = resolveOptions(provider, run.options)
  const session = new Session(run.id ?? provider.type, run)
  return session.run(async () => {
    session.startClock(limitOf(provider, run))
    const enrollment = await provider.enroll({
      ...session.context(options, run.given),
      target: run.target,
    })
    checkSecret(provider, enrollment.secret)
    return enrollment
  })
}

/** Runs `preDerive`, then `derive` under the provider's time limit. The caller wipes the result. */
export async function deriveSecret(
  provider: Provider,
  params: Params,
  run: RunOptions & {
    accepts?(secret: Uint8Array): boolean
    adviseRenewal?(reason: string): void
  } = {},
): Promise<Uint8Array> {
  provider.checkParams?.(params)
  const session = new Session(run.id ?? provider.type, run)
  const context = {
    ...session.context({}, run.given),
    accepts: run.accepts ?? (() => true),
    adviseRenewal: run.adviseRenewal,
  }
  return session.run(async () => {
    const given = { ...run.given, ...(await provider.preDerive?.(params, context)) }
    context.signal.throwIfAborted()
    session.startClock(limitOf(provider, run))
    const secret = await provider.derive(params, { ...context, given })
    checkSecret(provider, secret)
    return secret
  })
}
