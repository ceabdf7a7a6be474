import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setFlagsFromString } from 'node:v8'

/**
 * undici compiles its parser, which is WebAssembly, at its first connection. Optimising that would save
 * a hundredth of a call, and takes 30 MB, of which up to a third never comes back. Others' WebAssembly
 * is optimised as usual.
 */
function leaveHttpParserUnoptimised(): void {
  const listeners = Object.entries({
    beforeConnect: () => setFlagsFromString('--no-wasm-dynamic-tiering'),
    connectError: () => setFlagsFromString('--wasm-dynamic-tiering'),
    connected() {
      setFlagsFromString('--wasm-dynamic-tiering')
      for (const [event, listener] of listeners) unsubscribe(`undici:client:${event}`, listener)
    },
  })
  // It counts only for what is compiled without dynamic tiering.
  setFlagsFromString('--no-wasm-tier-up')
  for (const [event, listener] of listeners) subscribe(`undici:client:${event}`, listener)
}

/** Only for a process that the app owns. */
export function keepMemorySmall(): void {
  // From its first seconds under load, V8 concludes that a call's objects live long, and from then on
  // keeps each call until a full collection: 80 MB more, and a tenth of the time.
  setFlagsFromString('--no-allocation-site-pretenuring')
  // By default the heap may grow to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=30')
  leaveHttpParserUnoptimised()
}
