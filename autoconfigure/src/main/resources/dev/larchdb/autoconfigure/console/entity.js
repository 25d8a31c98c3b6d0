// One entity: its values, its links in both directions, and its history.
import {get, url} from './api.js';
import {button, card, empty, grow, h, heading, pages, problem, replace} from './dom.js';
import {editEntity} from './editor.js';
import {linkCard} from './links.js';
import {revision} from './revisions.js';
import {go, here, to} from './route.js';
import {saveDialog} from './saving.js';
import {restoreOffer} from './undo.js';
import {address, bytes, cell, named, own, title, value} from './values.js';

function values(type, entity, path) {
  const shown = attribute => {
    if (!attribute.largeObject) return cell(entity, attribute.name, 'spread');
    const size = own(entity.largeObjects, attribute.name);
    return size == null ? cell(entity, attribute.name) : h('a', {href: url([...path, 'objects', attribute.key]), 'data-row': true}, `Download ${bytes(size)}`);
  };
  const row = (attribute, content) => h('tr', {},
    h('th', {scope: 'row'}, attribute.name), h('td', {}, content), h('td', {class: 'type'}, attribute.target ?? attribute.type));
  return h('table', {class: 'pairs'}, h('tbody', {}, row(type.id, value(entity.id, {form: 'spread'})),
    type.attributes.filter(attribute => !attribute.many).map(attribute => row(attribute, shown(attribute)))));
}

/** Returns at once and fills in later, since the past takes longer to read than the present. */
function history(path, inverses) {
  const list = h('div', {id: 'history', 'aria-busy': 'true'});
  list.filled = pages(list, 'history', async before => {
    const page = await get([...path, 'history'], {before, inverses});
    const nodes = page.revisions.map(each => revision(each, path, inverses));
    if (!nodes.length && page.next == null && before == null) nodes.push(empty('No change within the retained history.'));
    return {nodes, next: page.next};
  }, 'Look further back').catch(error => replace(list, problem(error))).finally(() => list.removeAttribute('aria-busy'));
  return card('History', [grow(), h('label', {class: 'muted'},
    h('input', {id: 'inverses', type: 'checkbox', checked: inverses, onchange: () => go(here({history: inverses ? 'own' : null}))}), ' With its inverses')], list);
}

const remove = entity => saveDialog({
  title: `Delete ${named(entity)}?`,
  action: 'Delete',
  preview: true,
  request: () => ({operations: [{op: 'delete', type: entity.type, id: entity.id, ifMatch: entity.etag}]}),
  report: ({commit}) => `Deleted ${address(entity)} in commit ${commit}.`,
  done: () => go(to(['entities', entity.typeKey])),
});

export async function entityView(context, asked, key) {
  const path = ['entities', asked.key, key];
  const crumb = h('div', {class: 'muted'}, h('a', {href: to(['entities', asked.key])}, asked.name), ' /');
  const past = history(path, context.params.get('history') !== 'own');
  let entity;
  try {
    entity = await get(path);
  } catch (error) {
    if (error.status !== 404) throw error;
    return [crumb, context.writable && await restoreOffer(asked, path) || problem(error), past];
  }
  const type = context.types.find(each => each.name === entity.type);
  const {links} = await get([...path, 'links']);
  return [
    crumb,
    heading(title(entity), entity.label != null && h('span', {class: 'tag'}, address(entity)), grow(), context.writable && [
      button('Delete', () => remove(entity), {class: 'danger'}),
      button('Edit', () => editEntity(context.types, entity), {class: 'primary', 'data-key': 'e'}),
    ]),
    h('div', {class: 'columns'},
      h('div', {class: 'stack'}, card('Values', null, values(type, entity, path)), links.map(end => linkCard(context, entity, end))),
      past),
  ];
}
