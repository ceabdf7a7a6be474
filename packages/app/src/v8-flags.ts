import { setFlagsFromString } from 'node:v8'

/** Only for a process that the app owns. */
export function keepMemorySmall(): void {
  // From its first seconds under load, V8 concludes that a call's objects live long, and from then on
  // keeps each call until a full collection: 80 MB more, and a tenth of the time.
  setFlagsFromString('--no-allocation-site-pretenuring')
  // By default the heap may grow to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=30')
  // Optimising undici's parser, which is WebAssembly, takes 30 MB for a moment. With these it takes
  // 20, and at the first answer, before any load has filled the heap.
  setFlagsFromString('--no-wasm-loop-unrolling')
  setFlagsFromString('--wasm-tiering-budget=1000')
}
