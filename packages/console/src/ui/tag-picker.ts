import type { Tag } from '@keywick/tags'
import { html, type SafeHtml } from '@keywick/webui'
import { PageError, type Visit } from '../visit.js'
import { badge, badges } from './blocks.js'

/** A form with a checkbox for each tag, and a field that makes a new filter tag. */
export function tagPicker(
  visit: Visit,
  action: string,
  held: readonly Tag[],
  extra?: SafeHtml,
): SafeHtml {
  const isHeld = (tag: Tag) => held.some(({ id }) => id === tag.id)
  const box = (tag: Tag) =>
    html`<label class="check chip"><input type="checkbox" name="tag" value="${tag.id}"${isHeld(tag) && html` checked`}${tag.isSystem && html` disabled`}>${tag.name}</label>`
  const group = (legend: string, tags: Tag[]) =>
    tags.length > 0 &&
    html`<fieldset><legend>${legend}</legend><div class="row">${tags.map(box)}</div></fieldset>`
  const offered = visit.app.tags.list().filter((tag) => !tag.isSystem || isHeld(tag))
  return html`<form class="stack narrow" method="post" action="${visit.href(action)}">
    ${group(
      'Filter tags: these decide who has access',
      offered.filter((tag) => tag.isFilter),
    )}
    <div class="field"><label for="new-tag">New filter tag <span class="optional">optional</span></label><input id="new-tag" name="new_tag" maxlength="64" autocomplete="off"></div>
    ${extra}${group(
      'Other tags: these only arrange the home page',
      offered.filter((tag) => !tag.isFilter),
    )}
    <div><button class="primary">${extra ? 'Save access' : 'Save tags'}</button></div>
  </form>`
}

/** Asks who may use a tool, job or connector. {@link saveItemTags} takes the answer. */
export function accessForm(visit: Visit, action: string, path: string): SafeHtml {
  const { tags } = visit.app
  // Unticking the last tag must not open it by accident.
  const current = tags.audienceOf(path) === 'everyone' ? 'everyone' : 'admins'
  const choice = (value: string, label: string) =>
    html`<label class="check"><input type="radio" name="audience" value="${value}"${value === current && html` checked`}>${label}</label>`
  const held = tags.ofItem(path)
  const choices = held.some((tag) => tag.isSystem)
    ? html``
    : html`<fieldset><legend>Without a filter tag, it is open to</legend><div class="row">${choice('admins', 'Admins only')}${choice('everyone', 'Everyone')}</div></fieldset>`
  return html`<div class="row">Who may use it now: ${audienceBadges(visit, path)}</div>${tagPicker(visit, action, held, choices)}`
}

/** Who may use an item, for a list. */
export function audienceBadges(visit: Visit, path: string): SafeHtml {
  const audience = visit.app.tags.audienceOf(path)
  if (audience === 'everyone') return badge('Everyone', 'warning')
  return audience === 'admins' ? badge('Admins only') : badges(audience)
}

/** The tags of a posted {@link tagPicker}: their ids, and their names for the log. */
export async function pickedTags(visit: Visit): Promise<{ ids: string[]; names: string }> {
  const { tags } = visit.app
  const ids = await visit.fields('tag')
  const fresh = (await visit.field('new_tag')).trim()
  if (fresh) {
    const { id, name, isFilter } = await tags.ensureFilter(fresh)
    if (!isFilter) {
      const fix = 'Pick another name, or make it a filter on the Tags page.'
      throw new PageError('bad_request', `The tag "${name}" exists and limits nothing. ${fix}`)
    }
    ids.push(id)
  }
  return { ids, names: ids.map((id) => tags.find(id)?.name).join(', ') || 'none' }
}

/** Saves a posted {@link accessForm} on a tool, job or connector. */
export async function saveItemTags(
  visit: Visit,
  item: { path: string; name: string },
  back: string,
) {
  const { ids, names } = await pickedTags(visit)
  const { tags } = visit.app
  const hasFilter = ids.some((id) => tags.find(id)?.isFilter)
  const adminsOnly = !hasFilter && (await visit.field('audience')) === 'admins'
  await tags.setItemTags(item.path, ids, { adminsOnly })
  const audience = tags.audienceOf(item.path)
  const who = Array.isArray(audience)
    ? `users tagged ${audience.map(({ name }) => name).join(' or ')}`
    : audience
  return visit.changed(`Set the tags of "${item.name}" to: ${names}. It is open to ${who}.`, back)
}

export const ACCESS_RULE = 'A user needs one of its filter tags. Admins can use everything.'
