// The bar that adds and removes filters. A filter is "path:test:value", as the API takes it.
import {h, iconButton} from './dom.js';
import {go, here} from './route.js';

const TESTS = new Map([
  ['is', '='], ['isNot', '≠'], ['containingIgnoreCase', 'contains'], ['startingWith', 'starts with'], ['like', 'like'],
  ['lessThan', '<'], ['atMost', '≤'], ['greaterThan', '>'], ['atLeast', '≥'], ['isNull', 'is null'], ['isNotNull', 'is not null'],
]);

/** Lists a type's own paths, and those one link away. */
function paths(types, type) {
  const leaves = column => column.fields?.flatMap(leaves).map(leaf => ({...leaf, name: `${column.name}.${leaf.name}`})) ?? [column];
  const own = each => [each.id, ...each.attributes.filter(attribute => !attribute.largeObject).flatMap(leaves)];
  return [...own(type), ...[...type.attributes, ...type.inverses].filter(each => each.target && each.name).flatMap(each =>
    own(types.find(other => other.name === each.target)).slice(1).map(far => ({...far, name: `${each.name}.${far.name}`})))];
}

export function filterBar(types, type, filters) {
  const known = paths(types, type);
  const apply = next => go(here({filter: next, offset: null, scan: null}));
  const path = h('input', {
    id: 'filter-path', name: 'path', list: 'paths', placeholder: 'Attribute or path', 'aria-label': 'Attribute or path',
    required: true, autocomplete: 'off', 'data-key': '/',
  });
  const test = h('select', {name: 'test', 'aria-label': 'Test', onchange: () => value.disabled = /Null$/.test(test.value)},
    [...TESTS].map(([name, label]) => h('option', {value: name}, label)));
  const value = h('input', {name: 'value', placeholder: 'Value', 'aria-label': 'Value', autocomplete: 'off'});
  const onsubmit = event => {
    event.preventDefault();
    const isText = known.find(each => each.name === path.value)?.type.includes('string') ?? true;
    const name = isText ? test.value : test.value.replace('IgnoreCase', '');
    apply([...filters, [path.value.trim(), name, ...(value.disabled ? [] : [value.value])].join(':')]);
  };
  return h('form', {class: 'line filters', role: 'search', onsubmit},
    path, h('datalist', {id: 'paths'}, known.map(each => h('option', {value: each.name}))), test, value, h('button', {}, 'Filter'),
    filters.map((filter, i) => {
      const [name, how, ...rest] = filter.split(':');
      return h('span', {class: 'tag on'}, `${name} ${TESTS.get(how) ?? how} ${rest.join(':')}`,
        iconButton('close', `Remove the filter on ${name}`, () => apply(filters.filter((each, at) => at !== i)), {class: 'quiet'}));
    }));
}
