import { type TerminalOptions, TerminalWriter } from '@keywick/progress/terminal'
import type { Interaction, ProviderErrorCode } from '@keywick/provider'
import { errorCode, errorMessage } from '@keywick/support'
import type { EntryName } from './profile.js'

/** How one try of one provider ended. */
export interface Attempt extends EntryName {
  status: 'succeeded' | 'failed' | 'skipped'
  /** Absent on success. */
  code?: ProviderErrorCode
  message?: string
  /** Why the entry would be safer enrolled anew. */
  renewal?: string
}

/** Where questions and news go during an unlock or an enrolment. Without one, nothing is asked. */
export interface Frontend {
  interaction?(entry: EntryName): Interaction
  /** A provider is about to be enrolled. */
  enrolling?(entry: EntryName): void
  report?(attempt: Attempt): void
  /** Shows a secret that must be written down. It is called before the profile is saved. */
  reveal?(entry: EntryName, secret: { label: string; value: string }): void | Promise<void>
}

/** A front end on the terminal. Close it to give the terminal back. */
export interface TerminalFrontend extends Required<Frontend> {
  readonly writer: TerminalWriter
  close(): void
}

/** Prompts and status lines as the command has them: on the terminal, or else a line from stdin. */
export function terminalFrontend(options: TerminalOptions = {}): TerminalFrontend {
  const writer = new TerminalWriter(options)
  return {
    writer,
    close: () => writer.close(),
    enrolling: ({ type, id }) => writer.starting(type, id, 'enrolling'),
    report: ({ type, id, status, message, code }) =>
      writer.emit({
        provider: type,
        id,
        status,
        message: code === 'skipped' && message === 'Skipped.' ? 'skipped' : message,
      }),
    async reveal({ id }, { label, value }) {
      const lines = [
        '',
        `${label} for "${id}":`,
        '',
        `    ${value}`,
        '',
        'Write it down and keep it away from this machine. It is not shown again.',
        '',
      ]
      for (const line of lines) await writer.notice(line)
    },
    interaction({ type, id }) {
      const provider = `${type} (${id})`
      let explained: Promise<void> = Promise.resolve()
      return {
        interactive: writer.interactive,
        async ask({ label, hint, secret, signal }) {
          await explained
          const hints = [hint, writer.interactive && 'esc to skip'].filter(Boolean).join(', ')
          const prompt = { provider, label, hint: hints, signal }
          return secret ? writer.promptPassword(prompt) : writer.promptLine(prompt)
        },
        explain(message) {
          explained = explained.then(() => writer.notice(`  ${message}`))
        },
        progress: (message) => writer.info(`  ${message}`),
        link: (label, url) => writer.link(`  ${label}`, url),
        waiting: ({ skip, ...wait }) => writer.wait({ ...wait, provider, onSkip: skip }),
      }
    },
  }
}

/** Describes a provider's failure. Cancellation is not one, and is thrown on. */
export function failedAttempt(
  { type, id }: EntryName,
  error: unknown,
  signal?: AbortSignal,
): Attempt {
  signal?.throwIfAborted()
  if (errorCode(error) === 'interrupted') throw error
  // A provider may bring its own copy of the class, so it is known by name.
  const isExpected = error instanceof Error && error.name === 'ProviderError'
  const code = isExpected ? (errorCode(error) as ProviderErrorCode) : 'failed'
  const status = code === 'skipped' || code === 'timeout' ? 'skipped' : 'failed'
  return { type, id, status, code, message: errorMessage(error) }
}
