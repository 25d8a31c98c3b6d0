// The raw items. What a run of items has in common is shown once, as a branch that holds their remainders.
import {get, parse} from './api.js';
import {button, empty, grow, h, heading, icon, muted, pages} from './dom.js';
import {go, here} from './route.js';
import {saveDialog} from './saving.js';
import {branch} from './tree.js';
import {counted, part} from './values.js';

const written = components => components.map(component => JSON.stringify(component)).join(', ');

function components(typed) {
  try {
    return parse(`[${typed}]`);
  } catch {
    throw new Error('Separate the components with commas, and put text in double quotes, as in "depot", 42, true');
  }
}

function ask(title, initial, operations) {
  const input = h('input', {class: 'mono', 'aria-label': 'Components', placeholder: '"depot", 42, true', required: true, value: initial});
  saveDialog({title, body: [input, muted('Components are JSON values, separated by commas.')], request: () => ({operations: operations(components(input.value))})});
  input.setSelectionRange(initial.length, initial.length);
}

const insert = prefix => ask('New item', prefix.length ? `${written(prefix)}, ` : '', item => [{op: 'insertItem', item}]);

const edit = old => ask('Edit item', written(old), item => [{op: 'deleteItem', item: old, ifMatch: '*'}, {op: 'insertItem', item}]);

const confirmDelete = (title, shown, operation) =>
  saveDialog({title, body: h('p', {class: 'mono'}, shown), action: 'Delete', preview: true, request: () => ({operations: [operation]})});

const remove = (prefix, total) => confirmDelete(`Delete ${counted(total, 'item')}?`, `${written(prefix)}, …`, {op: 'deleteItems', prefix, count: total});

const removeOne = item => confirmDelete('Delete this item?', written(item), {op: 'deleteItem', item});

const loader = (prefix, writable) => async offset => {
  const page = await get(['items'], {prefix: JSON.stringify(prefix), offset});
  const nodes = page.branches.map(({components: rest, count: total}) => {
    const whole = [...prefix, ...rest];
    const isLeaf = total === 1;
    const act = (label, action) => button(label, action, {class: 'quiet'});
    return branch({
      name: `item ${JSON.stringify(whole)} ${rest.length}`,
      label: rest.length ? rest.map(part) : muted('(ends here)'),
      details: [
        !isLeaf && muted(counted(total, 'item')),
        writable && h('span', {class: 'actions'},
          isLeaf ? act('Edit', () => edit(whole)) : act('Add', () => insert(whole)),
          act('Delete', () => isLeaf ? removeOne(whole) : remove(whole, total))),
      ],
      children: !isLeaf && loader(whole, writable),
    });
  });
  return {nodes: await Promise.all(nodes), next: page.next};
};

export async function itemsView({params, writable}) {
  const typed = params.get('prefix') ?? '';
  const input = h('input', {id: 'prefix', class: 'mono grow', 'aria-label': 'Prefix', placeholder: 'Prefix, such as "depot", 42', value: typed, 'data-key': '/'});
  const onsubmit = event => {
    event.preventDefault();
    try {
      components(input.value);
      go(here({prefix: input.value || null}));
    } catch (error) {
      input.setCustomValidity(error.message);
      input.reportValidity();
    }
  };
  const prefix = components(typed);
  const tree = await pages(h('ul', {class: 'tree'}), 'items', loader(prefix, writable));
  return [
    heading('Items', grow(), writable && button([icon('plus'), 'New'], () => insert(prefix), {class: 'primary', 'data-key': 'n'})),
    h('form', {class: 'line', role: 'search', onsubmit, oninput: () => input.setCustomValidity('')}, input, h('button', {}, 'Show')),
    h('section', {class: 'card'}, tree.children.length ? tree : empty('No raw items here. Entities and globals lie in spaces of their own.')),
  ];
}
