// Goes to a section or a type by a few letters, to an entity by type and id, or to a commit by number.
import {get} from './api.js';
import {dialog, h, muted, replace} from './dom.js';
import {SECTIONS} from './keyboard.js';
import {go, to} from './route.js';

function choices(types, typed) {
  const [word = '', id] = typed.trim().split(/\s+(.*)/s);
  const matching = named => named.filter(each => each.name.toLowerCase().includes(word.toLowerCase()))
    .sort((a, b) => word ? a.name.length - b.name.length : 0);
  if (id) {
    return matching(types).map(type => ({name: `${type.name} ${id}`, kind: 'Entity', async find() {
      const {rows} = await get(['entities', type.key], {filter: `$id:is:${id}`, brief: true});
      if (!rows.length) throw new Error(`There is no ${type.name} ${id}.`);
      return ['entities', type.key, rows[0].key];
    }}));
  }
  return [
    ...(/^\d+$/.test(word) ? [{name: `Commit ${word}`, kind: 'Commit', find: () => ['commits', word]}] : []),
    ...matching([
      ...types.map(type => ({name: type.name, kind: 'Entity type', find: () => ['entities', type.key]})),
      ...SECTIONS.map(section => ({name: section.name, kind: 'Section', find: () => section.path})),
    ]),
  ];
}

export function openPalette(types) {
  let found = [];
  let selected = 0;
  const list = h('ul', {id: 'choices', class: 'choices', role: 'listbox', 'aria-label': 'Places'});
  const input = h('input', {
    placeholder: 'A type, a type and an id, or a commit number', 'aria-label': 'Place', autocomplete: 'off',
    role: 'combobox', 'aria-expanded': 'true', 'aria-controls': list.id,
    oninput: () => show(0),
    onkeydown: event => {
      const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
      if (step && found.length) {
        event.preventDefault();
        show((selected + step + found.length) % found.length);
      }
    },
  });

  function show(index) {
    found = choices(types, input.value).slice(0, 10);
    selected = index;
    input.setAttribute('aria-activedescendant', `choice-${index}`);
    replace(list, found.map((choice, i) => h('li', {id: `choice-${i}`, role: 'option', 'aria-selected': String(i === index), onclick() {
      selected = i;
      input.form.requestSubmit();
    }}, choice.name, muted(choice.kind))));
  }

  show(0);
  dialog('Go to', [input, list], 'Go', async () => {
    if (!found.length) throw new Error('Nothing has that name.');
    go(to(await found[selected].find()));
  });
}
