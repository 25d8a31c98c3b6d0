// A list of choices under a field, which follows what is typed.
import {h, muted, replace} from './dom.js';

const PAUSE = 120;
let lists = 0;

/**
 * Returns the field with its list. `load` takes the text and gives choices, each with a `name` and a `detail`, and perhaps a
 * `note` on the array. A list that `stays` is always open; with `first`, Enter takes its first choice.
 */
export function suggest(input, {load, accept, stays = false, first = false}) {
  const list = h('ul', {
    id: `choices-${++lists}`, class: stays ? 'choices' : 'choices proposals', role: 'listbox', 'aria-label': 'Choices', hidden: true,
    onmousedown: event => event.preventDefault(),
  });
  let choices = [];
  let selected = -1;
  let turn = 0;

  function select(index) {
    selected = index;
    choices.forEach((choice, i) => list.children[i].setAttribute('aria-selected', String(i === index)));
    input.setAttribute('aria-activedescendant', list.children[index]?.id ?? '');
    list.children[index]?.scrollIntoView({block: 'nearest'});
  }

  function show(found) {
    choices = found;
    replace(list,
      found.map((choice, i) => h('li', {id: `${list.id}-${i}`, role: 'option', onclick: () => take(i)}, h('span', {}, choice.name), muted(choice.detail))),
      found.note && h('li', {class: 'muted', role: 'presentation'}, found.note));
    list.hidden = list.children.length === 0;
    list.removeAttribute('aria-busy');
    input.setAttribute('aria-expanded', String(!list.hidden));
    if (!list.hidden && !stays) list.scrollIntoView({block: 'nearest'});
    select(first && found.length ? 0 : -1);
  }

  function open(pause) {
    const mine = ++turn;
    select(-1);
    list.setAttribute('aria-busy', 'true');
    setTimeout(async () => {
      if (mine !== turn) return;
      const found = await Promise.resolve(load(input.value)).catch(error => Object.assign([], {note: error.message}));
      if (mine === turn) show(found);
    }, pause);
  }

  function close() {
    turn++;
    show([]);
  }

  function take(index) {
    const choice = choices[index];
    if (stays) select(first ? index : -1);
    else close();
    accept(choice);
  }

  function handle({key}) {
    const step = {ArrowDown: 1, ArrowUp: -1}[key];
    if (step && list.hidden) open(0);
    else if (step && choices.length) select(selected + step < 0 ? choices.length - 1 : (selected + step) % choices.length);
    else if (key === 'Enter' && selected >= 0) take(selected);
    else if (key === 'Escape' && !list.hidden && !stays) close();
    else return false;
    return true;
  }

  Object.assign(input, {role: 'combobox', autocomplete: 'off'}).setAttribute('aria-controls', list.id);
  input.addEventListener('input', event => event.detail !== 'chosen' && open(PAUSE));
  input.addEventListener('keydown', event => {
    if (event.isComposing || !handle(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
  if (stays) {
    open(0);
  } else {
    input.addEventListener('click', () => open(0));
    input.addEventListener('blur', close);
  }
  return h('div', {class: 'suggesting'}, input, list);
}

/** Puts a choice into its field, and tells the form without opening the list again. */
export function fillIn(input, text) {
  input.value = text;
  input.dispatchEvent(new CustomEvent('input', {bubbles: true, detail: 'chosen'}));
}
