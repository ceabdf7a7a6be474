export type {
  Choice,
  DeriveContext,
  EnrollTarget,
  GivenValues,
  Interaction,
  ProviderContext,
  Question,
  Wait,
} from './context.js'
export { ProviderError, type ProviderErrorCode } from './errors.js'
export { hexParam, invalidParam, type Params, textParam } from './params.js'
export type { Enrollment, EnrollOption, Inspection, Provider } from './provider.js'
export { type ProviderLoader, ProviderRegistry } from './registry.js'
export { deriveSecret, enrollSecret, resolveOptions } from './run.js'
export type { RunOptions } from './session.js'
