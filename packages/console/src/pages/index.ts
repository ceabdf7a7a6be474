import type { ConsoleOptions } from '../options.js'
import { RouteTable } from '../route-table.js'
import { accessRoutes } from './admin/access.js'
import { activityRoutes } from './admin/activity.js'
import { appearanceRoutes } from './admin/appearance.js'
import { dashboardRoutes } from './admin/dashboard.js'
import { settingsRoutes } from './admin/settings.js'
import { signInProviderRoutes } from './admin/sign-in-providers.js'
import { tagRoutes } from './admin/tags.js'
import { allTokensRoutes } from './admin/tokens.js'
import { toolAdminRoutes } from './admin/tools.js'
import { userRoutes } from './admin/users.js'
import { workspaceRoutes } from './admin/workspaces.js'
import { approvalRoutes } from './approvals.js'
import { assetRoutes } from './assets.js'
import { connectRoutes } from './connections/connect.js'
import { connectionListRoutes } from './connections/lists.js'
import { connectorDocumentRoutes } from './connector-document.js'
import { connectorReviewRoutes } from './connector-reviews.js'
import { connectorServerRoutes } from './connector-server.js'
import { connectorSettingsRoutes } from './connector-settings.js'
import { connectorRoutes } from './connectors.js'
import { consentRoutes } from './consent.js'
import { historyRoutes } from './history.js'
import { homeRoutes } from './home.js'
import { jobRoutes } from './jobs.js'
import { profileRoutes } from './profile.js'
import { ruleRoutes } from './rules/page.js'
import { runRoutes } from './run.js'
import { signInRoutes } from './sign-in.js'
import { singleSignOnRoutes } from './single-sign-on.js'
import { testPanelRoutes } from './test-panel.js'
import { tokenRoutes } from './tokens.js'
import { toolRoutes } from './tools.js'
import { unsealRoutes } from './unseal.js'

/** In the order of the navigation. */
const PAGES: ((routes: RouteTable, app: ConsoleOptions) => void)[] = [
  assetRoutes,
  signInRoutes,
  singleSignOnRoutes,
  consentRoutes,
  unsealRoutes,
  homeRoutes,
  toolRoutes,
  connectorRoutes,
  connectorSettingsRoutes,
  connectRoutes,
  connectorDocumentRoutes,
  connectorServerRoutes,
  connectorReviewRoutes,
  ruleRoutes,
  testPanelRoutes,
  jobRoutes,
  approvalRoutes,
  historyRoutes,
  runRoutes,
  tokenRoutes,
  connectionListRoutes,
  profileRoutes,
  dashboardRoutes,
  userRoutes,
  accessRoutes,
  signInProviderRoutes,
  tagRoutes,
  toolAdminRoutes,
  allTokensRoutes,
  workspaceRoutes,
  settingsRoutes,
  appearanceRoutes,
  activityRoutes,
]

export function buildRouteTable(app: ConsoleOptions): RouteTable {
  const routes = new RouteTable()
  for (const add of PAGES) add(routes, app)
  return routes
}
