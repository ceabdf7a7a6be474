import type { Tag } from '@keywick/tags'
import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import { badge, card, pageHeader, postButton, table } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { defineForm, statusOf } from '../../ui/form.js'
import { found, type Visit } from '../../visit.js'

const tagForm = defineForm(
  z.object({
    name: z.string().max(64),
    description: z.string().max(500).optional(),
    isFilter: z
      .boolean()
      .default(true)
      .meta({ title: 'Filter' })
      .describe('A connector, tool or job with this tag is open only to users who have it too.'),
    isGroup: z
      .boolean()
      .default(false)
      .meta({ title: 'Group' })
      .describe('It is a heading on the home page.'),
    sortOrder: z
      .int()
      .min(-1e6)
      .max(1e6)
      .default(0)
      .meta({ title: 'Order' })
      .describe('Lower comes first.'),
  }),
  { fieldOfCode: { duplicate_name: 'name', invalid_tag: 'name' } },
)

const pathOf = ({ id }: Tag) => `/admin/tags/${id}`
const tagOf = (visit: Visit) => found(visit.app.tags.find(visit.param('id')))
const summary = ({ name, isFilter }: Tag) =>
  `the tag "${name}", which ${isFilter ? 'limits' : 'does not limit'} access`

function listPage(visit: Visit, state?: FormState): Promise<Response> {
  const rows = visit.app.tags
    .list()
    .map((tag) => [
      html`<strong>${tag.name}</strong>${tag.description && html`<p class="muted">${tag.description}</p>`}`,
      html`<span class="row tight">${tag.isFilter && badge('Filter', 'warning')}${tag.isGroup && badge('Group')}${tag.isSystem && badge('System')}</span>`,
      tag.sortOrder,
      !tag.isSystem &&
        html`<a class="button" href="${visit.href(pathOf(tag))}" aria-label="Edit ${tag.name}">Edit</a>`,
    ])
  const content = html`${pageHeader({ title: 'Tags', text: 'Filters decide who may use what. Groups arrange the home page.' })}
    ${table('Tags', ['Name', 'Kind', 'Order', ''], rows)}
    ${card('New tag', tagForm.render({ action: visit.href('/admin/tags'), submit: 'Add tag', state }))}`
  return visit.page({ title: 'Tags', content, status: statusOf(state) })
}

function editPage(visit: Visit, tag: Tag, state?: FormState): Promise<Response> {
  const content = html`${pageHeader({
    parent: { label: 'Tags', href: visit.href('/admin/tags') },
    title: tag.name,
    actions: postButton(visit.href(`${pathOf(tag)}/delete`), 'Delete', {
      style: 'danger',
      confirm: `Delete the tag "${tag.name}"?`,
    }),
  })}<div class="card">${tagForm.render({ action: visit.href(pathOf(tag)), submit: 'Save', state }, tag)}</div>`
  return visit.page({ title: tag.name, content, status: statusOf(state) })
}

export function tagRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Tags', path: '/admin/tags', icon: 'tag' }, (visit) => listPage(visit))

  admin.post('/admin/tags', (visit) =>
    tagForm.submit(
      visit,
      async (spec) =>
        visit.changed(`Added ${summary(await visit.app.tags.create(spec))}.`, '/admin/tags'),
      (state) => listPage(visit, state),
    ),
  )

  admin.get('/admin/tags/:id', (visit) => editPage(visit, tagOf(visit)))

  admin.post('/admin/tags/:id', (visit) => {
    const tag = tagOf(visit)
    return tagForm.submit(
      visit,
      async (spec) =>
        visit.changed(
          `Saved ${summary(await visit.app.tags.update(tag.id, { description: '', ...spec }))}.`,
          '/admin/tags',
        ),
      (state) => editPage(visit, tag, state),
    )
  })

  admin.post('/admin/tags/:id/delete', async (visit) => {
    const { id, name } = tagOf(visit)
    await visit.app.tags.delete(id)
    return visit.changed(`Deleted the tag "${name}".`, '/admin/tags')
  })
}
