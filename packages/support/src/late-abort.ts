const QUICK_MS = 25

/**
 * Listens to a call's signal only once its work has taken a while. The signal is made on first use,
 * which costs more than quick work does. Returns the way to stop listening.
 */
export function onLateAbort(
  call: { readonly signal: AbortSignal },
  listener: (reason: unknown) => void,
): () => void {
  let signal: AbortSignal | undefined
  const onAbort = () => listener(signal?.reason)
  const timer = setTimeout(() => {
    signal = call.signal
    if (signal.aborted) onAbort()
    else signal.addEventListener('abort', onAbort)
  }, QUICK_MS)
  return () => {
    clearTimeout(timer)
    signal?.removeEventListener('abort', onAbort)
  }
}
