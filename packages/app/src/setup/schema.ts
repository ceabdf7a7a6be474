import { z } from 'zod'

const settings = z
  .record(
    z.string(),
    z.union([
      z.string(),
      z.number(),
      z.boolean(),
      z.null(),
      z.array(z.unknown()),
      z.record(z.string(), z.unknown()),
    ]),
  )
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the file's own syntax
  .describe('Settings by key. A secret must hold a ${VARIABLE}. An empty value clears a setting.')

export const settingValue = settings.valueType

const access = {
  tags: z.array(z.string()).describe('All of its tags. A filter tag limits who may use it.'),
  admins_only: z.boolean().describe('Closes it to everyone but admins.'),
}

const tag = z
  .strictObject({
    description: z.string(),
    filter: z.boolean().describe('Limits an item to the users who carry the tag. A new tag does.'),
    group: z.boolean().describe('Heads a group on the home page.'),
    sort_order: z.int(),
  })
  .partial()

const document = z
  .strictObject({
    from: z.string().describe('A URL, or a path from the folder of this file.'),
    only: z.array(z.string()).describe('The tags or paths to take. Default: all.'),
    compiled: z.string().describe('The document as it is stored. "config export" writes this.'),
  })
  .partial({ only: true, compiled: true })

export const rules = z
  .union([z.string(), z.array(z.record(z.string(), z.string()))])
  .describe('A list of rules, or the text of one.')

const instance = z
  .strictObject({
    connector: z.string().describe("The connector's key, such as http."),
    label: z.string().describe('With the key, it says which instance is meant.'),
  })
  .extend(
    z
      .object({
        id: z.string().describe('Says which instance is meant, to rename it or among namesakes.'),
        disabled: z.boolean(),
        ...access,
        calls_per_minute: z.int().min(1).nullable(),
        settings,
        document: z.union([z.string(), document]),
        operations: z
          .record(z.string(), z.enum(['on', 'ask', 'off']))
          .describe('Switches by operation. * matches any text, and the last match decides.'),
        read_only: z
          .record(z.string(), z.boolean())
          .describe('Overrules whether an operation only reads. * matches any text.'),
        removed_fields: z.array(z.string()).describe('Fields to remove from results and the log.'),
        rules,
      })
      .partial().shape,
  )

const job = z
  .strictObject({
    enabled: z.boolean(),
    cron: z.string().describe("Empty goes back to the job's own."),
    time_zone: z.string(),
    ...access,
    settings,
  })
  .partial()

const tool = z
  .strictObject({
    disabled: z.boolean(),
    visibility: z.enum(['public', 'private']),
    ...access,
    settings,
  })
  .partial()

export const setupSchema = z
  .strictObject({
    settings,
    tags: z.record(z.string(), tag).describe('Tags by name.'),
    connectors: z.array(instance).describe('Connector instances.'),
    jobs: z.record(z.string(), job).describe('Jobs by key.'),
    tools: z.record(z.string(), tool).describe('Tools by key.'),
  })
  .partial()
  .meta({ title: 'The set-up of a Keywick app' })

export type Setup = z.infer<typeof setupSchema>
export type InstanceEntry = z.infer<typeof instance>
export type AccessEntry = Pick<InstanceEntry, 'tags' | 'admins_only'>
export type SettingsEntry = z.infer<typeof settings>

export const setupJsonSchema = (): object => z.toJSONSchema(setupSchema, { target: 'draft-7' })
