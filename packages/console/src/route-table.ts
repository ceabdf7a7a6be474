import type { User } from '@keywick/accounts'
import type { NavEntry } from './shell.js'
import type { AnyVisit, Visit } from './visit.js'

/** Who may reach a route. There is no default: each route says. */
export type Access = NavEntry['access']

type Handler<V> = (visit: V) => Response | Promise<Response>

export interface RouteOptions {
  /** A user who must still change their password may reach it. */
  beforePasswordChange?: boolean
  /** It answers while the secrets are locked, when other routes show the unseal page. */
  whileLocked?: boolean
  /** It takes posts from other sites, and has a guard of its own. */
  crossOrigin?: boolean
  /** Default 4 MiB. */
  maxBodyBytes?: number
}

export interface Route extends RouteOptions {
  method: 'GET' | 'POST' | 'ALL'
  path: string
  access: Access
  handler: Handler<never>
}

export interface NavItem extends NavEntry {
  /** How many things wait on this page. */
  waiting?(visit: AnyVisit): Promise<number>
}

/** Every route and navigation entry. Pages add theirs with `routes.admin.get(…)` and the like. */
export class RouteTable {
  readonly routes: Route[] = []
  readonly nav: NavItem[] = []
  readonly anyone = this.#scope<AnyVisit>('anyone')
  // Naming User keeps the declarations from pointing into another package's source.
  readonly user = this.#scope<Visit<User>>('user')
  readonly admin = this.#scope<Visit<User>>('admin')

  #scope<V>(access: Access) {
    const add =
      (method: Route['method']) => (path: string, handler: Handler<V>, options?: RouteOptions) =>
        void this.routes.push({ method, path, access, handler, ...options })
    return {
      get: add('GET'),
      post: add('POST'),
      all: add('ALL'),
      /** A page that is also in the navigation. */
      section: (item: Omit<NavItem, 'access'>, handler: Handler<V>) => {
        this.nav.push({ ...item, access })
        add('GET')(item.path, handler)
      },
    }
  }
}
