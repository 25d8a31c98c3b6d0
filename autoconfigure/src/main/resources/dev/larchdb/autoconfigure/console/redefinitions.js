// Shows what one commit did to the schema, by comparing the types before and after it.
import {get} from './api.js';
import {card, empty, h} from './dom.js';

const columns = (column, prefix = '') => [
  `${prefix}${column.name}: ${column.target ? `${column.many ? 'links' : 'link'} to ${column.target}` : column.constants?.join(' | ') ?? column.type}${
    ['owned', 'exclusive', 'required'].filter(flag => column[flag]).map(flag => `, ${flag}`).join('')}`,
  ...(!column.target && column.fields || []).flatMap(each => columns(each, `${prefix}${column.name}.`)),
];

const facts = type => !type ? [] : [
  ...(type.parent ? [`extends ${type.parent}`] : columns(type.id)),
  ...type.attributes.filter(attribute => !attribute.inherited).flatMap(attribute => columns(attribute)),
  ...type.inverses.filter(inverse => inverse.name).map(inverse => `${inverse.name}: inverse of ${inverse.target}.${inverse.attribute}`),
  ...type.indexes.map(index => `${index.unique ? 'unique index' : 'index'} on ${index.paths.join(', ')}`),
];

export async function schemaChanges(number) {
  const sides = await Promise.all([number - 1, number].map(async at => (await get(['schema'], {at})).types));
  const blocks = [...new Set(sides.flat().map(type => type.name))].map(name => {
    const [before, after] = sides.map(types => facts(types.find(type => type.name === name)));
    const only = (tag, these, others) => these.filter(fact => !others.includes(fact)).map(fact => h('div', {class: 'held'}, h(tag, {}, fact)));
    const lines = [...only('del', before, after), ...only('ins', after, before)];
    return lines.length > 0 && h('div', {class: 'revision'}, h('strong', {}, name), lines);
  });
  return card('Schema', null, blocks.some(Boolean) ? blocks : empty('No type, attribute or index came or went.'));
}
