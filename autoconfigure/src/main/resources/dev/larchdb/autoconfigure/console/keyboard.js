// Shortcuts. A view takes part by marking elements: `data-row` for the arrows, `data-key` for a key of its own.
import {dialog, h} from './dom.js';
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
  ['→ ←', 'Open and close a branch'],
  ['] [', 'Next and previous page'],
  ['/', 'Filter, or write a statement'],
  ['n', 'New entity or item'],
  ['e', 'Edit this entity'],
  ['t', 'See a past commit'],
  ['Esc', 'Leave a field or a dialog'],
];

export const showKeys = () => dialog('Keyboard shortcuts', h('table', {class: 'pairs'},
  KEYS.map(([keys, effect]) => h('tr', {}, h('th', {}, keys.split(' ').map(key => [h('kbd', {}, key), ' '])), h('td', {}, effect)))));

function move(step) {
  const rows = [...document.querySelectorAll('main [data-row]')].filter(row => row.checkVisibility());
  const at = rows.indexOf(document.activeElement);
  rows[at < 0 ? 0 : at + step]?.focus();
  return rows.length > 0;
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
  if (element?.matches('input, textarea')) element.select();
  else element?.click();
  return element != null;
}

let previous;

function handle(event) {
  const afterG = previous === 'g';
  previous = afterG ? null : event.key;
  if (document.querySelector('dialog[open]')) return previous = false;
  // AltGr, which many layouts need for brackets, arrives as Ctrl and Alt together.
  if (event.metaKey || (event.ctrlKey && !event.altKey)) return event.key === 'k' && press('p');
  if (event.target.matches('input, select, textarea')) {
    if (event.key === 'Escape') document.querySelector('main').focus();
    return previous = false;
  }
  const section = afterG && SECTIONS.find(each => each.key === event.key);
  if (section) {
    go(to(section.path));
    return true;
  }
  switch (event.key) {
    case 'j': case 'ArrowDown': return move(1);
    case 'k': case 'ArrowUp': return move(-1);
    case 'ArrowRight': return !event.altKey && fold(true);
    case 'ArrowLeft': return !event.altKey && fold(false);
    default: return press(event.key);
  }
}

addEventListener('keydown', event => {
  if (handle(event)) event.preventDefault();
});
