// Shortcuts. A view takes part by marking elements: `data-row` for the arrows, `data-key` for a key of its own.
import {dialog} from './dialog.js';
import {h} from './dom.js';
import {go, to} from './route.js';

export const SECTIONS = [
  {name: 'Overview', path: [], key: 'o'},
  {name: 'Query', path: ['query'], key: 'q'},
  {name: 'Commits', path: ['commits'], key: 'c'},
  {name: 'Globals', path: ['globals'], key: 'g'},
  {name: 'Items', path: ['items'], key: 'i'},
];

const KEYS = [
  ['Ctrl K', 'Go to a type, an entity or a commit'],
  ...SECTIONS.map(section => [`g ${section.key}`, section.name]),
  ['↓ ↑', 'Next and previous row, as do j and k'],
  ['PageDown PageUp', 'Scroll the table or the page'],
  ['→ ←', 'Open and close a branch'],
  ['] [', 'Next and previous page'],
  ['/', 'Filter, or write a statement'],
  ['n', 'New entity, link or item'],
  ['e', 'Edit this entity'],
  ['t', 'See a past commit'],
  ['Esc', 'Leave a field or a dialog'],
];

export const showKeys = () => dialog('Keyboard shortcuts', h('table', {class: 'pairs'},
  KEYS.map(([keys, effect]) => h('tr', {}, h('th', {}, keys.split(' ').map(key => [h('kbd', {}, key), ' '])), h('td', {}, effect)))));

const main = document.getElementById('view');
const rows = () => [...main.querySelectorAll('[data-row]')].filter(row => row.checkVisibility());

/** A long table scrolls by itself, within a view that does not. */
const scroller = () => [...main.querySelectorAll('.fill .scroll')].find(each => each.scrollHeight > each.clientHeight) ?? main;

function firstInSight() {
  const top = scroller().getBoundingClientRect().top + (scroller() === main ? 0 : scroller().querySelector('thead').offsetHeight);
  return rows().find(row => row.getBoundingClientRect().top >= top);
}

function move(step) {
  const all = rows();
  const active = document.activeElement;
  const from = active.matches('[data-row]') ? active : active.closest('main :is(tr, li)')?.querySelector('[data-row]');
  (all.includes(from) ? all[all.indexOf(from) + step] : firstInSight())?.focus();
  return all.length > 0;
}

function scroll(screens) {
  const onRow = document.activeElement.matches('[data-row]');
  scroller().scrollBy(0, screens * scroller().clientHeight * .85);
  if (onRow) firstInSight()?.focus({preventScroll: true});
  return true;
}

function fold(open) {
  const twig = document.activeElement;
  if (!twig.matches('.twig')) return false;
  if (twig.getAttribute('aria-expanded') === String(!open)) twig.click();
  else if (open) move(1);
  else twig.closest('ul').closest('li')?.querySelector('.twig').focus();
  return true;
}

function press(key) {
  const element = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (element?.matches('input, textarea')) {
    element.focus();
    element.select();
  } else {
    element?.click();
  }
  return element != null;
}

function shortcut(key) {
  switch (key) {
    case 'j': case 'ArrowDown': return move(1);
    case 'k': case 'ArrowUp': return move(-1);
    case 'PageDown': return scroll(1);
    case ' ': return document.activeElement.matches('main, a') && scroll(1);
    case 'PageUp': return scroll(-1);
    case 'End': return scroll(scroller().scrollHeight);
    case 'Home': return scroll(-scroller().scrollHeight);
    case 'ArrowRight': return fold(true);
    case 'ArrowLeft': return fold(false);
    default: return press(key);
  }
}

/** The keys that were pressed while a view was loading. They are meant for that view. */
let waiting = [];
let previous;

const isLoading = () => main.getAttribute('aria-busy') === 'true';
const inField = () => document.activeElement.matches('input, select, textarea');

function navigate(key) {
  const section = previous === 'g' && SECTIONS.find(each => each.key === key);
  previous = previous === 'g' ? null : key;
  if (section) go(to(section.path));
  return Boolean(section) || key === 'g';
}

/** Does to a field what the key would have done. Enter submits no dialog, since nobody has seen that yet. */
function type(key) {
  const field = document.activeElement;
  const controls = [...field.form?.elements ?? []].filter(each => each.matches(':enabled:not(fieldset)') && each.checkVisibility());
  if (key === 'Tab') controls[controls.indexOf(field) + 1]?.focus();
  else if (key === 'Enter' && field.matches('main input')) field.form?.requestSubmit();
  else if (field.selectionStart != null && (key === 'Backspace' || [...key].length === 1)) {
    const back = key === 'Backspace' && field.selectionStart === field.selectionEnd ? 1 : 0;
    field.setRangeText(key === 'Backspace' ? '' : key, Math.max(0, field.selectionStart - back), field.selectionEnd, 'end');
    field.dispatchEvent(new Event('input', {bubbles: true}));
  }
}

export function replayKeys() {
  const address = location.hash;
  while (waiting.length && location.hash === address && !isLoading()) {
    const key = waiting.shift();
    if (inField()) type(key);
    else if (document.querySelector('dialog[open]')) waiting = [];
    else if (key === 'Enter') document.activeElement.closest('main [data-row]')?.click();
    else if (!navigate(key)) shortcut(key);
  }
}

function handle({key, ctrlKey, metaKey, altKey}) {
  if (document.querySelector('dialog[open]')) return previous = false;
  // AltGr, which many layouts need for brackets, arrives as Ctrl and Alt together.
  if (metaKey || (ctrlKey && !altKey)) return key === 'k' && (press('p') || waiting.push('p') > 0);
  if (key === 'Escape') waiting = [];
  if (inField()) {
    if (key === 'Escape') main.focus();
    return previous = false;
  }
  if (altKey && key.startsWith('Arrow')) return false;
  if (!waiting.length && navigate(key)) return true;
  if (!isLoading()) return shortcut(key);
  const isKept = /^(.|Arrow.*|Page.*)$/u.test(key) || (waiting.length > 0 && /^(Enter|Tab|Backspace)$/.test(key));
  return isKept && waiting.push(key) > 0;
}

addEventListener('pointerdown', () => waiting = []);
addEventListener('keydown', event => {
  if (handle(event)) event.preventDefault();
});
