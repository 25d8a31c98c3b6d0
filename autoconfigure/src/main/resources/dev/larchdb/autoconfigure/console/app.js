// The frame around the views: it follows the address, and draws the navigation and the bar.
import {get, info} from './api.js';
import {commitView, commitsView} from './commits.js';
import {closeDialogs, dialog} from './dialog.js';
import {button, grow, h, icon, iconButton, muted, problem, replace} from './dom.js';
import {entityView} from './entity.js';
import {globalsView} from './globals.js';
import {itemsView} from './items.js';
import {SECTIONS, replayKeys, showKeys} from './keyboard.js';
import {overview} from './overview.js';
import {openPalette} from './palette.js';
import {leave} from './place.js';
import {queryView} from './query.js';
import {go, here, route, to} from './route.js';
import {linkedView, rowsView} from './rows.js';
import {count, time} from './values.js';

const main = document.getElementById('view');
let latest = 0;
let shownPath;

function view(context) {
  const [section, first, second, , linkKey] = context.path;
  switch (section) {
    case undefined: return overview(context);
    case 'commits': return first ? commitView(context, first) : commitsView(context);
    case 'query': return queryView(context);
    case 'globals': return globalsView();
    case 'items': return itemsView(context);
    case 'entities': {
      const type = context.types.find(each => each.key === first);
      if (!type) throw new Error(`There is no such entity type at commit ${context.commit}.`);
      return linkKey ? linkedView(context, type, second, linkKey) : second ? entityView(context, type, second) : rowsView(context, type);
    }
    default: throw new Error('There is no such page.');
  }
}

async function render() {
  const turn = ++latest;
  main.setAttribute('aria-busy', 'true');
  const context = {...route(), types: []};
  const path = context.path.join('/');
  const arrive = leave(path !== shownPath || main.inert);
  let content;
  try {
    context.info = await info();
    context.writable = !context.info.readOnly && context.at == null;
    Object.assign(context, await get(['schema']));
    content = await view(context);
  } catch (error) {
    content = problem(error);
  }
  if (turn !== latest) return;
  shownPath = path;
  arrive(() => {
    frame(context);
    replace(main, content);
  });
  document.title = [main.querySelector('h1')?.textContent, 'Larch'].filter(Boolean).join(' · ');
  main.setAttribute('aria-busy', 'false');
  replayKeys();
}

function frame(context) {
  const entry = (path, ...children) => h('a',
    {href: to(path), 'aria-current': path[0] === context.path[0] && path.every((step, i) => step === context.path[i]) && 'page'}, children);
  replace(document.getElementById('nav'),
    SECTIONS.map(section => entry(section.path, icon(section.name.toLowerCase()), h('span', {}, section.name))),
    context.types.length > 0 && h('h2', {}, 'Entities'),
    context.types.map(type => entry(['entities', type.key], h('span', {}, type.name), muted(count(type.count)))));
  document.querySelector('#nav [aria-current]')?.scrollIntoView({block: 'nearest', inline: 'nearest'});
  replace(document.getElementById('about'), context.info?.application);
  replace(document.getElementById('bar'),
    button([icon('search'), h('span', {class: 'grow'}, 'Go to…'), h('kbd', {}, 'Ctrl K')], () => openPalette(context.types),
      {id: 'go-to', class: 'search', 'data-key': 'p'}),
    grow(),
    context.info?.readOnly && h('span', {class: 'tag', title: 'Edits need larch.console.read-only=false'}, 'Read-only'),
    context.info && button([icon('clock'), context.at == null ? h('span', {}, 'Now', h('span', {class: 'roomy'}, ` · commit ${context.commit}`)) : 'Past'],
      () => chooseCommit(context.info), {id: 'travel', 'data-key': 't', title: 'See the database as of a past commit'}),
    iconButton('theme', 'Switch between light and dark', switchTheme, {id: 'theme'}),
    iconButton('keys', 'Keyboard shortcuts', showKeys, {id: 'keys', 'data-key': '?'}));
  const past = document.getElementById('past');
  past.hidden = context.at == null;
  replace(past, icon('clock'), h('span', {}, `As of commit ${context.commit ?? context.at}`, context.commit > 0 && [', made ', time(context.time)]), grow(),
    context.commit > context.info?.oldestCommit && h('a', {id: 'earlier', class: 'button', href: here({at: context.commit - 1})}, 'Earlier'),
    context.commit < context.info?.commit && h('a', {id: 'later', class: 'button', href: here({at: context.commit + 1})}, 'Later'),
    h('a', {class: 'button', href: here({at: null})}, 'Back to now'));
}

function chooseCommit({oldestCommit, commit}) {
  const number = h('input', {id: 'at-commit', type: 'number', min: oldestCommit, max: commit});
  const instant = h('input', {id: 'at-time', type: 'datetime-local', step: 1});
  dialog('See the database as it was', [
    h('p', {class: 'muted'}, `History reaches from commit ${oldestCommit} to commit ${commit}.`),
    h('div', {class: 'fields'}, h('label', {for: number.id}, 'At commit'), number, h('span'), h('label', {for: instant.id}, 'Or at time'), instant),
  ], 'Show', async () => {
    const at = number.value || (instant.value ? new Date(instant.value).toISOString() : null);
    go(here({at: at && (await get(['schema'], {at})).commit}));
  });
}

function switchTheme() {
  const theme = document.documentElement.dataset.theme;
  const dark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  localStorage.larchTheme = document.documentElement.dataset.theme = dark ? 'light' : 'dark';
}

if (localStorage.larchTheme) document.documentElement.dataset.theme = localStorage.larchTheme;
document.getElementById('skip').addEventListener('click', () => main.focus());
addEventListener('hashchange', event => {
  // A dialog belongs to the view that it was opened over. Drawing that anew is no change of address.
  if (event.newURL) closeDialogs();
  render();
});
render();
