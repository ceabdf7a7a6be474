// Loaded by the first rule, so that an app without rules never pays for CEL, RE2 or YAML.
export { checkRules } from './check-rules.js'
export { tidyRules } from './edit-rules.js'
export { renameInRules } from './rename.js'
export { RuleSet } from './rule-set.js'
