import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { errorCode, errorMessage, isRecord, quoteInexact, stringifyExact } from '@keywick/support'
import type { JSONRPCMessage, Transport } from '@modelcontextprotocol/client'
import { getDefaultEnvironment } from '@modelcontextprotocol/client/stdio'
import spawn from 'cross-spawn'
import { connectionEnded, McpServerError } from '../errors.js'
import { Lines } from '../lines.js'
import type { Settings } from '../settings.js'
import { withVariables } from './command-line.js'
import { DirectCalls } from './direct-calls.js'
import type { Log } from './log.js'
import { endGroup, signalGroup } from './process-group.js'

/** Besides the SDK's short list. Nothing else of this process's environment reaches a child. */
const INHERITED = ['LANG', 'LC_ALL', 'TMPDIR', 'TZ']
const MAX_UNREAD_BYTES = 64 * 1024 * 1024
/** For the output of a child that has ended, whose own children may hold its pipes open. */
const DRAIN_MS = 100

const running = new Set<ChildProcess>()
const killAll = () => {
  for (const child of running) signalGroup(child, 'SIGKILL')
}

/**
 * MCP over a child's stdin and stdout. Unlike the SDK's own transport, it ends the child's children
 * too, and keeps every digit of a number.
 */
export class ChildTransport implements Transport {
  onmessage?: Transport['onmessage']
  onclose?: () => void
  /** Why it ended, if we did not end it. */
  fault: Error | undefined
  readonly calls = new DirectCalls((json) => this.#write(json))
  readonly #settings: Settings
  readonly #log: Log
  #child: ChildProcess | undefined
  #ending: Promise<void> | undefined
  #unsent = ''

  constructor(settings: Settings, log: Log) {
    this.#settings = settings
    this.#log = log
  }

  get pid(): number | undefined {
    return this.#child?.pid
  }

  /** With `pid`, this is how the SDK knows a transport for stdio. */
  get stderr() {
    return this.#child?.stderr
  }

  async start(): Promise<void> {
    const { command, env = {}, directory } = this.#settings
    const { program = '', args = [], variables } = command ?? {}
    const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]))
    const child = spawn(
      withVariables(program, env),
      args.map((word) => withVariables(word, env)),
      {
        env: { ...getDefaultEnvironment(), ...inherited, ...variables, ...env },
        cwd: directory,
        detached: process.platform !== 'win32',
        windowsHide: true,
      },
    )
    this.#child = child
    if (running.size === 0) process.once('exit', killAll)
    running.add(child)
    this.#listen(child)
    await once(child, 'spawn').catch((error) => {
      const absent = directory && !existsSync(directory) ? 'its directory' : 'the program'
      const why = errorCode(error) === 'ENOENT' ? `${absent} does not exist` : errorMessage(error)
      throw new McpServerError('upstream_failed', `Cannot start "${program}": ${why}.`)
    })
  }

  async send(message: JSONRPCMessage): Promise<void> {
    this.#write(stringifyExact(message))
  }

  /** The messages of one turn of the event loop go out in one write. */
  #write(json: string): void {
    if (this.#ending) throw this.fault ?? connectionEnded()
    const stdin = this.#child?.stdin
    if ((stdin?.writableLength ?? 0) > MAX_UNREAD_BYTES)
      throw new McpServerError('upstream_failed', 'The MCP server does not read its input.')
    if (!this.#unsent) process.nextTick(() => this.#flush())
    this.#unsent += `${json}\n`
  }

  close(): Promise<void> {
    if (this.#ending) return this.#ending
    this.#flush()
    this.#ending = this.#end()
    this.calls.failAll(this.fault ?? connectionEnded())
    this.onclose?.()
    return this.#ending
  }

  async #end(): Promise<void> {
    const child = this.#child
    if (!child) return
    await endGroup(child)
    for (const stream of child.stdio) stream?.destroy()
    running.delete(child)
    if (running.size === 0) process.off('exit', killAll)
  }

  #flush(): void {
    if (this.#unsent && !this.#ending) this.#child?.stdin?.write(this.#unsent)
    this.#unsent = ''
  }

  #listen(child: ChildProcess): void {
    const lines = new Lines()
    const writeLog = this.#log.writer()
    const onEnd = () => {
      const how = child.signalCode ? `by ${child.signalCode}` : `with code ${child.exitCode}`
      writeLog('\n')
      const said = this.#log.last(5)
      this.#fail(
        new McpServerError(
          'upstream_failed',
          `The MCP server ended ${how} before it answered.${said && ` Its last words:\n${said}`}`,
        ),
      )
    }
    child.on('error', () => {}).on('close', onEnd)
    child.on('exit', () => setTimeout(onEnd, DRAIN_MS).unref())
    child.stdin?.on('error', () => {})
    child.stderr?.setEncoding('utf8').on('data', writeLog)
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      try {
        if (!this.#ending) for (const line of lines.add(text)) this.#receive(line)
      } catch (error) {
        this.#fail(error as Error)
      }
    })
  }

  #receive(line: string): void {
    let message: unknown
    try {
      message = JSON.parse(quoteInexact(line))
    } catch {
      // Many servers print a banner or a log to stdout.
    }
    if (!isRecord(message) || !message.jsonrpc) this.#log.add(line)
    else if (!this.calls.take(message)) this.onmessage?.(message as JSONRPCMessage)
  }

  #fail(fault: Error): void {
    if (this.#ending) return
    this.fault = fault
    void this.close()
  }
}
