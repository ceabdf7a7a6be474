import { Worker } from 'node:worker_threads'
import program from './commit-thread.program.cjs?raw'

export interface ThreadSetup {
  /** What to `require`. Two copies of SQLite in one process would not see each other's locks. */
  driver: string
  path: string
  pragmas: readonly string[]
}

/** A second connection on a thread of its own, which runs one statement at a time. */
export class CommitThread {
  /** False while it starts, and for good if it has failed. The caller then commits by itself. */
  isReady = false
  readonly #worker: Worker
  readonly #exited: Promise<unknown>
  #settle: ((fault: object | null) => void) | undefined

  constructor(setup: ThreadSetup) {
    this.#worker = new Worker(program, {
      eval: true,
      workerData: setup,
      execArgv: [],
      env: {},
      // It keeps nothing, so more would only take memory.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    })
    this.#worker.on('message', (fault) => {
      this.isReady = true
      this.#settle?.(fault)
    })
    // Its exit follows.
    this.#worker.on('error', () => {})
    this.#exited = new Promise((resolve) => this.#worker.on('exit', resolve)).then(() => {
      this.isReady = false
      this.#settle?.({ message: "SQLite's commit thread has ended." })
    })
    this.#worker.unref()
  }

  run(sql: string, parameters: readonly unknown[]): Promise<void> {
    this.#worker.postMessage([sql, parameters])
    this.#worker.ref()
    return new Promise((resolve, reject) => {
      this.#settle = (fault) => {
        this.#settle = undefined
        this.#worker.unref()
        if (fault) reject(Object.assign(new Error(), fault))
        else resolve()
      }
    })
  }

  async close(): Promise<void> {
    this.#worker.ref()
    this.#worker.postMessage('close')
    await this.#exited
  }
}
