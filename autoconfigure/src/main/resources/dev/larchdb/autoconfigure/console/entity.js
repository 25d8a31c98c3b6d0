// One entity: its values, its links in both directions, and its history.
import {commit, get, url} from './api.js';
import {button, card, dialog, empty, grow, h, heading, iconButton, muted, pages, problem, replace} from './dom.js';
import {openEditor, read} from './editor.js';
import {revision} from './revisions.js';
import {go, to} from './route.js';
import {bytes, cell, count, isStructured, link, own, text} from './values.js';

function values(type, entity, path) {
  const shown = attribute => {
    if (!attribute.largeObject) return cell(entity, attribute.name, 'spread');
    const size = own(entity.largeObjects, attribute.name);
    return size == null ? cell(entity, attribute.name) : h('a', {href: url([...path, 'objects', attribute.key])}, `Download ${bytes(size)}`);
  };
  const row = (attribute, content) => h('tr', {},
    h('th', {scope: 'row'}, attribute.name), h('td', {}, content), h('td', {class: 'type'}, attribute.target ?? attribute.type));
  return h('table', {class: 'pairs'}, h('tbody', {}, row(type.id, text(entity.id)),
    type.attributes.filter(attribute => !attribute.many).map(attribute => row(attribute, shown(attribute)))));
}

function linkCard({types, writable}, entity, path, end) {
  const other = types.find(type => type.name === end.type);
  const operation = (op, otherId) => end.inverse
    ? {op, type: end.type, id: otherId, link: end.attribute, target: entity.id}
    : {op, type: entity.type, id: entity.id, link: end.attribute, target: otherId};
  const add = () => {
    const id = h('input', {'aria-label': `Id of the ${end.type}`, placeholder: `Id of the ${end.type}`, required: true});
    dialog(`Add to ${end.name}`, id, 'Link', () => commit([operation('link', read(other.id, id.value))]));
  };
  // As a filter on the other type, the list can be sorted and narrowed.
  const all = end.inverse && !isStructured(types.find(type => type.name === entity.type).id.type)
    ? to(['entities', other.key], {filter: `${end.attribute}:is:${text(entity.id)}`})
    : to([...path, 'links', end.key]);
  return card(end.name === `${end.type}.${end.attribute}` ? end.type : end.name, [
    muted(end.inverse ? `← ${end.type}.${end.attribute}` : `→ ${end.type}`), grow(),
    end.total > 0 ? h('a', {href: all}, `All ${count(end.total)}`) : muted('None'),
    writable && iconButton('plus', `Add to ${end.name}`, add, {class: 'quiet'}),
  ], end.total > 0 && h('ul', {class: 'members'}, end.first.map(member => h('li', {},
    link(member, {'data-row': true}), grow(), member.label != null && muted(text(member.id)),
    writable && iconButton('close', `Unlink ${member.type} ${text(member.id)}`, () => dialog(`Unlink ${member.type} ${text(member.id)}?`,
      h('p', {}, 'If the link owns its target, the target is deleted.'), 'Unlink', () => commit([operation('unlink', member.id)])), {class: 'quiet'})))));
}

/** Returns at once and fills in later, since the past takes longer to read than the present. */
function history(path) {
  const list = h('div', {id: 'history', 'aria-busy': 'true'});
  pages(list, async before => {
    const page = await get([...path, 'history'], {before});
    const nodes = page.revisions.map(each => revision(each, path));
    if (!nodes.length && page.next == null && before == null) nodes.push(empty('No change within the retained history.'));
    return {nodes, next: page.next};
  }, 'Look further back').catch(error => replace(list, problem(error))).finally(() => list.removeAttribute('aria-busy'));
  return card('History', null, list);
}

function remove(entity) {
  dialog(`Delete ${entity.type} ${text(entity.id)}?`, h('p', {}, 'It is unlinked everywhere, and whatever it owns is deleted with it.'), 'Delete',
    () => commit([{op: 'delete', type: entity.type, id: entity.id, ifMatch: entity.etag}], () => go(to(['entities', entity.typeKey]))));
}

export async function entityView(context, asked, key) {
  const path = ['entities', asked.key, key];
  const crumb = h('div', {class: 'muted'}, h('a', {href: to(['entities', asked.key])}, asked.name), ' /');
  const past = history(path);
  let entity;
  try {
    entity = await get(path);
  } catch (error) {
    if (error.status !== 404) throw error;
    return [crumb, problem(error), past];
  }
  const type = context.types.find(each => each.name === entity.type);
  const {links} = await get([...path, 'links']);
  const name = `${entity.type} ${text(entity.id)}`;
  return [
    crumb,
    heading(entity.label ?? name, entity.label != null && h('span', {class: 'tag'}, name), grow(), context.writable && [
      button('Delete', () => remove(entity), {class: 'danger'}),
      button('Edit', () => openEditor(type, entity), {class: 'primary', 'data-key': 'e'}),
    ]),
    h('div', {class: 'columns'},
      h('div', {class: 'stack'}, card('Values', null, values(type, entity, path)), links.map(end => linkCard(context, entity, path, end))),
      past),
  ];
}
