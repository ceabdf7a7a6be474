export { type ConsoleHandler, createConsole } from './console.js'
export type { ConsoleOptions, Unsealer } from './options.js'
