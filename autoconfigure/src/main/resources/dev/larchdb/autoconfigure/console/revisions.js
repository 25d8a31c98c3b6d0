// Shows what one commit did to one entity.
import {grow, h, muted} from './dom.js';
import {to} from './route.js';
import {count, link, time, value} from './values.js';

export const VERBS = {insert: 'inserted', update: 'updated', delete: 'deleted'};

function difference(change) {
  if (change.members) return muted(`members changed, from ${count(change.members.before)} to ${count(change.members.after)}`);
  if (change.bytes) return muted(`content changed, from ${count(change.bytes.before)} to ${count(change.bytes.after)} bytes`);
  return [
    change.before != null && h('del', {}, value(change.before, {cut: change.cut?.includes('before')})),
    change.after != null && h('ins', {}, value(change.after, {cut: change.cut?.includes('after')})),
  ];
}

const block = (entry, line, why) => h('div', {class: 'revision'},
  h('div', {class: 'line'}, h('span', {class: `tag ${entry.kind}`}, VERBS[entry.kind]), line),
  why,
  entry.changes.length > 0 && h('dl', {}, entry.changes.map(change => [h('dt', {}, change.attribute), h('dd', {}, difference(change))])));

/** The commit at which a changed entity can be seen. */
const visibleAt = (entry, number) => entry.kind === 'delete' ? number - 1 : number;

/** An entry of an entity's history, headed by its commit. */
export function revision(entry, path) {
  const {number, note, user} = entry.commit;
  return block(entry, [
    h('a', {href: to(['commits', number]), 'data-row': true}, `Commit ${number}`),
    muted(time(entry.commit.time)), grow(),
    h('a', {href: to(path, {at: visibleAt(entry, number)})}, 'View then'),
  ], (note ?? user) && h('p', {class: 'why'}, note, user && muted(` by ${user}`)));
}

/** An entry of a commit, headed by its entity. */
export const entityChange = (entry, number) => block(entry, link(entry, {'data-row': true}, {at: visibleAt(entry, number)}));
