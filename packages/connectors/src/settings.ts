import { z } from 'zod'

export const MAX_CALLS_PER_MINUTE = 1_000_000
export const MAX_CALLS_PER_PROCESS = 5000

/** The app settings that govern calls. */
export const callSettings = z.object({
  userCallsPerMinute: z
    .int()
    .min(1)
    .max(MAX_CALLS_PER_MINUTE)
    .optional()
    .describe('How many connector calls each user may make in a minute. Empty means no limit.'),
  approvalExpiryMinutes: z
    .int()
    .min(1)
    .max(43_200)
    .default(1440)
    .describe('How long a call that must ask first waits for an admin.'),
  keepResults: z
    .enum(['all', 'writes', 'none'])
    .default('all')
    .describe(
      'Whose results the audit log keeps. Approved calls always keep theirs, for the asker.',
    ),
})
