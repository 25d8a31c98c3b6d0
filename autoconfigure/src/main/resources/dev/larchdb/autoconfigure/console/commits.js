// The commit log, and what one commit changed.
import {get} from './api.js';
import {card, empty, grow, h, heading, iconButton, muted, pages, table} from './dom.js';
import {schemaChanges} from './redefinitions.js';
import {VERBS, entityChange, nodeChange} from './revisions.js';
import {go, here, to} from './route.js';
import {undoButton} from './undo.js';
import {count, part, time} from './values.js';

const PAGE = 30;

const summary = commit => [
  commit.entities.map(each => [h('span', {class: `tag ${each.kind}`}, `${count(each.count)}${each.exact ? '' : '+'} ${each.type} ${VERBS[each.kind]}`), ' ']),
  commit.touches.map(name => [h('span', {class: 'tag'}, name), ' ']),
];

export async function commitsView({params, commit: newest}) {
  const before = Number(params.get('before') ?? newest + 1);
  const page = await get(['commits'], {before, limit: PAGE});
  return [
    heading('Commits'),
    h('section', {class: 'card fill'},
      table(['Commit', 'Time', 'Changes', 'Note', 'User'].map(name => h('th', {scope: 'col'}, name)), page.commits.map(commit => h('tr', {},
        h('td', {}, h('a', {href: to(['commits', commit.number]), 'data-row': true}, String(commit.number))),
        h('td', {class: 'muted'}, time(commit.time)),
        h('td', {class: 'wide'}, summary(commit)),
        h('td', {}, commit.note),
        h('td', {class: 'muted'}, commit.user)))),
      page.commits.length === 0 && empty('No commit is retained. The setting larch.history.retention says how long they are kept.'),
      h('footer', {}, grow(),
        iconButton('previous', 'Newer commits', () => go(here({before: before + PAGE > newest ? null : before + PAGE})),
          {id: 'previous', disabled: before > newest, 'data-key': '['}),
        iconButton('next', 'Older commits', () => go(here({before: page.next})), {id: 'next', disabled: page.next == null, 'data-key': ']'}))),
  ];
}

export async function commitView(context, number) {
  const commit = await get(['commits', number]);
  const list = (name, show) => pages(h('div'), name, async offset => {
    const page = await get(['commits', number, name], {offset});
    return {nodes: page.changes.map((change, i) => show(change, (offset ?? 0) + i)), next: page.next};
  });
  const item = change => h('div', {class: 'revision line mono'},
    h('span', {class: `tag ${change.added ? 'insert' : 'delete'}`}, change.added ? 'added' : 'removed'), change.item.map(part));
  return [
    h('div', {class: 'muted'}, h('a', {href: to(['commits'])}, 'Commits'), ' /'),
    heading(`Commit ${commit.number}`, muted(time(commit.time), commit.user && ` by ${commit.user}`), grow(),
      h('a', {class: 'button', href: to([], {at: commit.number})}, 'See the database at this commit'),
      context.writable && undoButton(commit.number)),
    h('div', {class: 'line'}, commit.note, summary(commit)),
    commit.touches.includes('schema') && await schemaChanges(commit.number),
    commit.entities.length > 0 && card('Entities', null, await list('entities', change => entityChange(change, commit.number))),
    commit.touches.includes('globals') && card('Globals', null, await list('globals', (change, offset) => nodeChange(change, commit.number, offset))),
    commit.touches.includes('items') && card('Items', null, await list('items', item)),
  ];
}
