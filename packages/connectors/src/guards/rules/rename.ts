import type { ASTNode } from '@marcbachmann/cel-js'
import { ConnectorError } from '../../errors.js'
import { replaceOperations } from './edit-rules.js'
import { RuleSet } from './rule-set.js'
import { childrenOf } from './syntax.js'

/**
 * Makes rules follow operations to their new keys. Where that takes more than replacing a name, it
 * refuses: a rule must never stop matching in silence.
 */
export function renameInRules(yaml: string, renames: ReadonlyMap<string, string>): string {
  const before = new RuleSet(yaml)
  const renamed = replaceOperations(yaml, (was) => renames.get(was))
  const after = new RuleSet(renamed)
  for (const [was, key] of renames) {
    const broken = before.rules.findIndex((rule, index) => {
      const appliesNow = after.on(key).some((each) => each === after.rules[index])
      const applied = before.on(was).includes(rule)
      return (
        applied !== appliesNow ||
        (applied && rule.condition && readsOperation(rule.condition.syntax))
      )
    })
    if (broken < 0) continue
    throw new ConnectorError(
      'invalid_rules',
      `The document renames "${was}" to "${key}", which changes what rule ${broken + 1} matches. Make that rule name its operations one by one, and import again. Nothing was changed.`,
    )
  }
  return renamed
}

const readsOperation = (node: ASTNode): boolean =>
  (node.op === 'id' && node.args === 'operation') || childrenOf(node).some(readsOperation)
