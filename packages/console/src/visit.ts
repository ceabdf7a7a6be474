import type { Session, User } from '@keywick/accounts'
import { CodedError } from '@keywick/support'
import type { Context } from 'hono'
import { deleteCookie, getCookie, setCookie } from 'hono/cookie'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { ConsoleOptions } from './options.js'
import type { Page, Shell } from './shell.js'

export type Query = Readonly<Record<string, string | number | undefined>>

/** Ends a request with an error page. */
export class PageError extends CodedError<'not_found' | 'forbidden' | 'bad_request'> {}

export function found<Value>(value: Value | undefined): Value {
  if (value !== undefined) return value
  throw new PageError('not_found', 'There is no such page, or you have no access to it.')
}

/** One request, with what every page needs to read it and answer it. */
export class Visit<Visitor extends User | undefined = User> {
  readonly app: ConsoleOptions
  readonly shell: Shell
  readonly context: Context
  readonly user: Visitor
  readonly session: Session | undefined
  readonly ip: string
  /** The path prefix of the public address. */
  readonly prefix: string

  constructor(
    parts: Pick<Visit<Visitor>, 'app' | 'shell' | 'context' | 'user' | 'session' | 'ip'>,
  ) {
    this.app = parts.app
    this.shell = parts.shell
    this.context = parts.context
    this.user = parts.user
    this.session = parts.session
    this.ip = parts.ip
    this.prefix = new URL(parts.app.url()).pathname.replace(/\/$/, '')
  }

  get isAdmin(): boolean {
    return this.user?.role === 'admin'
  }

  get userAgent(): string {
    return this.context.req.header('user-agent') ?? ''
  }

  /** The path and query that were asked for, without the prefix. */
  get here(): string {
    return encodeURI(this.context.req.path) + new URL(this.context.req.url).search
  }

  /** A link to a path of the app. Empty query values are left out. */
  href(path: string, query: Query = {}): string {
    const pairs = Object.entries(query).flatMap(([name, value]): [string, string][] =>
      value === undefined || value === '' ? [] : [[name, String(value)]],
    )
    return this.prefix + path + (pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '')
  }

  param(name: string): string {
    return this.context.req.param(name) ?? ''
  }

  query(name: string): string {
    return this.context.req.query(name)?.trim() ?? ''
  }

  async form(): Promise<FormData> {
    return this.context.req.formData().catch(() => new FormData())
  }

  /** A posted text. Of several with one name, the last wins, which is how a checkbox says no. */
  async field(name: string): Promise<string> {
    return (await this.fields(name)).at(-1) ?? ''
  }

  async fields(name: string): Promise<string[]> {
    return (await this.form()).getAll(name).filter((value) => typeof value === 'string')
  }

  async page(page: Page): Promise<Response> {
    const document = await this.shell.render(this, page)
    return this.context.html(document, (page.status ?? 200) as ContentfulStatusCode)
  }

  redirect(path: string, query?: Query): Response {
    return this.context.redirect(this.href(path, query), 303)
  }

  /** Goes on to `path`, which shows `message` once. */
  done(message: string, path: string): Response {
    // By characters, because half of a surrogate pair cannot be encoded.
    this.setCookie('notice', [...message].slice(0, 300).join(''), 60)
    return this.redirect(path)
  }

  /** Like `done`, for a change: the message also goes into Activity. */
  async changed(message: string, path: string): Promise<Response> {
    await this.logChange(message)
    return this.done(message, path)
  }

  /** Adds a sentence to Activity. `actor` names a visitor who is not signed in yet. */
  logChange(action: string, actor = this.user?.email ?? ''): Promise<void> {
    return this.app.store.adminLog.record({ actor, ip: this.ip, action })
  }

  /** Starts a session in this browser, in place of any that it had. */
  async signIn(user: User): Promise<void> {
    const { sessions } = this.app.accounts
    if (this.session) await sessions.revoke(this.session.userId, this.session.id)
    const { secret, expiresAt } = await sessions.create(user.id, {
      ip: this.ip,
      userAgent: this.userAgent,
    })
    this.setCookie('session', secret, Math.floor((expiresAt.getTime() - Date.now()) / 1000))
  }

  setCookie(name: string, value: string, maxAge: number): void {
    setCookie(this.context, cookieName(this.app, name), value, { ...this.#cookieScope(), maxAge })
  }

  /** Reads a cookie and deletes it. */
  takeCookie(name: string): string | undefined {
    const fullName = cookieName(this.app, name)
    return (
      getCookie(this.context, fullName) && deleteCookie(this.context, fullName, this.#cookieScope())
    )
  }

  #cookieScope() {
    const secure = this.app.url().startsWith('https:')
    return { path: this.prefix || '/', httpOnly: true, sameSite: 'Lax', secure } as const
  }
}

export type AnyVisit = Visit<User | undefined>

export const cookieName = (app: ConsoleOptions, name: string) =>
  `${app.name.replace(/\W/g, '_')}_${name}`
