import { hash } from 'node:crypto'
import type { User } from '@keywick/accounts'
import { defineView, html, type SafeHtml, Scheme, SchemeLibrary } from '@keywick/webui'
import baseCss from './browser/base.css?raw'
import componentsCss from './browser/components.css?raw'
import enhanceJs from './browser/enhance.js?raw'
import paletteJs from './browser/palette.js?raw'
import testPanelJs from './browser/test-panel.js?raw'
import type { ConsoleOptions } from './options.js'
import { builtInScheme, plainScheme, REQUIRED_TAGS } from './schemes.js'
import { type IconName, icon } from './ui/icons.js'
import navSource from './ui/nav.eta?raw'

export const SCHEME_NAME = 'console'

/** In a layer, so that any rule of a scheme wins over them. */
export const consoleCss = `@layer console {\n${baseCss}\n${componentsCss}\n}\n`
export const consoleJs = [enhanceJs, paletteJs, testPanelJs]
  .map((script) => `{\n${script}}\n`)
  .join('')

export interface Page {
  title: string
  content: SafeHtml
  status?: number
  /** `plain` has no navigation. It and `builtIn` ignore the published scheme, so they always work. */
  frame?: 'published' | 'builtIn' | 'plain'
}

/** What the frame needs of a request. */
export interface Viewer {
  readonly user: User | undefined
  readonly isAdmin: boolean
  readonly context: { req: { path: string } }
  href(path: string, query?: Record<string, string>): string
  takeCookie(name: string): string | undefined
}

export interface NavEntry {
  label: string
  path: string
  /** Who may reach it. */
  access: 'anyone' | 'user' | 'admin'
  icon: IconName
  waiting?(viewer: Viewer): Promise<number>
}

const navView = defineView<{
  visit: Viewer
  groups: NavEntry[][]
  current: string | undefined
  waiting: Map<NavEntry, number>
}>(navSource, {
  name: 'nav',
  helpers: { icon },
})

/** Puts a page's content into a scheme. */
export class Shell {
  readonly library: SchemeLibrary
  readonly builtIn = new Scheme(builtInScheme)
  readonly #plain = new Scheme(plainScheme)
  readonly #assetVersion = hash('sha256', consoleCss + consoleJs).slice(0, 12)
  readonly #app: ConsoleOptions
  readonly #nav: readonly NavEntry[]
  #revision = 0

  constructor(app: ConsoleOptions, nav: readonly NavEntry[]) {
    this.#app = app
    this.#nav = nav
    this.library = new SchemeLibrary({
      store: app.store.schemes,
      fallback: builtInScheme,
      requiredTags: REQUIRED_TAGS,
      onError: app.onError,
    })
  }

  published(): Promise<Scheme> {
    const { revision } = this.#app.store.schemes
    if (revision !== this.#revision) this.library.invalidate()
    this.#revision = revision
    return this.library.get(SCHEME_NAME)
  }

  navFor({ user, isAdmin }: Viewer): NavEntry[] {
    return user ? this.#nav.filter(({ access }) => isAdmin || access !== 'admin') : []
  }

  async render(visit: Viewer, page: Page): Promise<string> {
    const notice = visit.takeCookie('notice')
    const content = html`${notice && html`<p class="notice success" role="status">${notice}</p>`}${page.content}`
    const { frame = 'published' } = page
    const waiting = new Map<NavEntry, number>()
    for (const item of frame === 'plain' ? [] : this.navFor(visit)) {
      // An error page must show also when the database is away.
      if (item.waiting) waiting.set(item, await item.waiting(visit).catch(() => 0))
    }
    if (frame === 'published') {
      const scheme = await this.published()
      try {
        return this.hydrate(visit, scheme, '/assets/scheme', page.title, content, waiting)
      } catch (error) {
        this.#app.onError(error)
      }
    }
    return this.hydrate(
      visit,
      frame === 'plain' ? this.#plain : this.builtIn,
      '/assets/built-in',
      page.title,
      content,
      waiting,
    )
  }

  /** `assets` is the path of the scheme's stylesheet and script, without their endings. */
  hydrate(
    visit: Viewer,
    scheme: Scheme,
    assets: string,
    title: string,
    content: SafeHtml,
    waiting = new Map<NavEntry, number>(),
  ): string {
    const { appName } = this.#app.configs.app
    const own = (file: string) => visit.href(`/assets/${file}`, { v: this.#assetVersion })
    const items = this.navFor(visit)
    const path = `${visit.context.req.path}/`
    const current = items
      .map((item) => item.path)
      .filter((start) => path.startsWith(`${start}/`))
      .sort((a, b) => b.length - a.length)[0]
    const groups = [false, true].map((admin) =>
      items.filter(({ access }) => (access === 'admin') === admin),
    )
    return scheme.hydrate({
      TITLE: `${title} · ${appName}`,
      SITE_NAME: appName,
      FOOTER: `${appName} ${this.#app.version}`,
      HOME_URL: visit.href('/'),
      STYLESHEET_URL: visit.href(`${assets}.css`, { v: scheme.assetHash }),
      SCRIPT_URL: visit.href(`${assets}.js`, { v: scheme.assetHash }),
      HEAD: html`<link rel="icon" href="${own('icon.svg')}"><link rel="stylesheet" href="${own('console.css')}"><script src="${own('console.js')}" defer></script>`,
      NAV: navView({ visit, groups, current, waiting }),
      CONTENT: content,
    })
  }
}
