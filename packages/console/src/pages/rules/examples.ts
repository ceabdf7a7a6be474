import { html, type SafeHtml } from '@keywick/webui'
import { code, facts } from '../../ui/blocks.js'

export const EXAMPLES: Record<string, string> = {
  'Small refunds run, larger ones ask, the largest are refused': `- operation: post
  when: request.path == '/refunds' && input.body.amount > 1000
  then: deny
  reason: Large refunds go through Finance.
- operation: post
  when: request.path == '/refunds' && input.body.amount > 100
  then: ask`,
  'One team may post where others must ask': `- operation: post
  when: "'Support' in user.tags"
  then: allow
- operation: post
  then: ask`,
  'Members stay out of a part of the API': `- when: request.path.startsWith('/admin') && user.role != 'admin'
  then: deny
  reason: That part is for admins.`,
  'A limit on a parameter that may be absent': `- operation: get
  when: has(request.query.limit) && request.query.limit > 500
  then: deny
  reason: Ask for at most 500 at a time.`,
}

export const examples = (): SafeHtml =>
  html`<div>${Object.entries(EXAMPLES).map(
    ([title, yaml], index) =>
      html`<details name="example"${index === 0 && html` open`}><summary>${title}</summary>${code(yaml)}</details>`,
  )}</div>`

export const reference = (): SafeHtml =>
  facts({
    operation: html`An operation's key. <code>*</code> matches any text. Left out, it means all.`,
    when: html`A condition in CEL. It can read <code>input</code>, <code>operation</code>, <code>user</code> (email, role, tags) and, for HTTP, <code>request</code> (method, path, query).`,
    // biome-ignore lint/suspicious/noThenProperty: it is the name of a rule's key
    then: html`<code>allow</code>, <code>ask</code> or <code>deny</code>.`,
    reason: 'What the caller and the approver are told.',
  })
