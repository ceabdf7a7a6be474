import type { ConfigService } from '@keywick/configs'
import type { CallConnector } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { type Job, ownerOf } from './define.js'
import { JobError } from './errors.js'

/** What a run can reach. */
export interface Surroundings {
  configs: ConfigService
  callAs(caller: { user: Actor; source: string; signal: AbortSignal }): CallConnector
  resolveOwner(name: string): string
}

/** A member, so that no rule for admins lets it through. Rules know it by `user.email`. */
export function actorOf({ key, uses = [] }: Job): Actor {
  return { id: ownerOf(key), email: ownerOf(key), role: 'member', uses }
}

export const callNothing = () =>
  Promise.reject(new JobError('not_found', 'This JobService has no connectors. Give it "callAs".'))
