// The first view: a few figures, the picture of the links, and the types.
import {diagram} from './diagram.js';
import {card, empty, grow, h, heading, table} from './dom.js';
import {to} from './route.js';
import {bytes, count, counted} from './values.js';

const figure = (name, shown) => h('div', {class: 'card'}, name, h('strong', {}, shown));

const indexTag = index => [h('span', {class: index.unique ? 'tag on' : 'tag'}, index.paths.join(', '), index.unique && ' · unique'), ' '];

export function overview({info, types}) {
  const entities = types.filter(type => !type.parent).reduce((sum, type) => sum + type.count, 0);
  const picture = diagram(types);
  return [
    heading('Overview'),
    h('div', {class: 'figures'},
      figure('Entities', count(entities)),
      figure('Entity types', count(types.length)),
      figure('History', counted(info.commit - info.oldestCommit, 'commit')),
      figure('Stored', bytes(info.storedBytes))),
    picture && card('Links', [
      grow(),
      h('span', {class: 'legend'}, 'to one'),
      h('span', {class: 'legend many'}, 'to many'),
      types.some(type => type.parent) && h('span', {class: 'legend parent'}, 'extends'),
    ], h('div', {class: 'diagram'}, picture)),
    card('Entity types', null, types.length === 0
      ? empty('No entity type is stored yet. Types appear here once the application declares an @Entity.')
      : table([h('th', {}, 'Type'), h('th', {class: 'number'}, 'Entities'), h('th', {}, 'Attributes'), h('th', {}, 'Indexes')],
        types.map(type => h('tr', {},
          h('td', {}, h('a', {href: to(['entities', type.key]), 'data-row': true}, type.name)),
          h('td', {class: 'number'}, count(type.count)),
          h('td', {class: 'muted'}, type.attributes.map(attribute => attribute.name).join(', ')),
          h('td', {}, type.indexes.map(indexTag)))))),
  ];
}
