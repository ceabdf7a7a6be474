export { currentJob, type JobContext, type JobRunContext } from './context.js'
export { defineJob, type Job, type JobSpec } from './define.js'
export { JobError } from './errors.js'
export { containJobError } from './execution.js'
export { JobService, type JobServiceOptions } from './job-service.js'
export type {
  JobLogger,
  JobProgress,
  JobRun,
  JobRunStatus,
  JobState,
  ScheduleChange,
  WorkOptions,
} from './types.js'
