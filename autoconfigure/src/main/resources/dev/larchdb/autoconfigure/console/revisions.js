// Shows what one commit did to one entity, or to one node of a global.
import {get} from './api.js';
import {button, grow, h, muted, problem, replace} from './dom.js';
import {to} from './route.js';
import {count, link, own, time, value} from './values.js';

export const VERBS = {insert: 'inserted', update: 'updated', delete: 'deleted'};

const isObject = stored => typeof stored === 'object' && stored != null && !Array.isArray(stored) && !Object.keys(stored)[0]?.startsWith('$');

/** What a commit removed is linked to as it was before. */
const linkAt = (entity, number, side) => link(entity, {}, side === 'del' && number ? {at: number - 1} : {});

function members({before, after, added, removed, cut}, number) {
  const named = (list, side, word) => list.length > 0 && h('div', {},
    muted(`${word} `), list.map(each => [h(side, {}, linkAt(each, number, side)), ' ']), cut?.includes(word) && muted('and more'));
  return [
    named(added, 'ins', 'added'), named(removed, 'del', 'removed'),
    added.length + removed.length > 0 ? after != null && muted(`${count(after)} in all`)
      : muted(before === after ? 'the same members, in another order' : `the same members, repeated to ${count(after)} instead of ${count(before)}`),
  ];
}

function excerpt({lead, removed, added, trail, cut = []}) {
  const more = part => cut.includes(part) && muted('…');
  return h('span', {class: 'excerpt'},
    more('lead'), lead, removed && h('del', {}, removed, more('removed')), added && h('ins', {}, added, more('added')), trail, more('trail'));
}

/** Of two values with parts, shows only the parts that differ. */
function parts(before, after) {
  const differing = [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter(name => JSON.stringify(own(before, name)) !== JSON.stringify(own(after, name)));
  return differing.length > 0 && differing.map(name => h('div', {}, muted(`${name} `), difference({before: own(before, name), after: own(after, name)})));
}

function difference(change, number) {
  if (change.members) return members(change.members, number);
  if (change.bytes) return muted(`content changed, from ${count(change.bytes.before)} to ${count(change.bytes.after)} bytes`);
  if (change.excerpt) return excerpt(change.excerpt);
  const side = (tag, name) => change[name] != null
    && h(tag, {}, change.links ? linkAt(change.links[name], number, tag) : value(change[name], {cut: change.cut?.includes(name)}));
  return isObject(change.before) && isObject(change.after) && parts(change.before, change.after) || [side('del', 'before'), side('ins', 'after')];
}

/** `whole` fetches the same changes uncut, if they can be had. */
function differences(changes, number, whole) {
  const place = h('div');
  const show = (each, more) => replace(place, each.length > 0 && h('dl', {}, each.map(change =>
    [h('dt', {}, change.attribute), h('dd', {}, difference(change, number))])), more);
  show(changes, whole && changes.some(change => change.cut ?? change.members?.cut) && button('Show in full',
    () => whole().then(show, error => show(changes, problem(error))), {class: 'quiet more'}));
  return place;
}

const block = (kind, line, ...rest) =>
  h('div', {class: 'revision'}, h('div', {class: 'line'}, h('span', {class: `tag ${kind}`}, VERBS[kind]), line), rest);

/** The commit at which a changed entity can be seen. */
const visibleAt = (entry, number) => entry.kind === 'delete' ? number - 1 : number;

const wholeRevision = (path, number, params) => async () =>
  (await get([...path, 'history'], {before: number + 1, limit: 1, whole: true, ...params})).revisions[0].changes;

/** An entry of an entity's history, headed by its commit. */
export function revision(entry, path, inverses) {
  const {number, note, user} = entry.commit;
  return block(entry.kind, [
    h('a', {href: to(['commits', number]), 'data-row': true}, `Commit ${number}`),
    muted(time(entry.commit.time)), grow(),
    h('a', {href: to(path, {at: visibleAt(entry, number)})}, 'View then'),
  ], (note ?? user) && h('p', {class: 'why'}, note, user && muted(` by ${user}`)),
  differences(entry.changes, number, wholeRevision(path, number, {inverses})));
}

/** An entry of a commit, headed by its entity. Without a commit's number, it is a change that has not been made. */
export const entityChange = (entry, number) => block(entry.kind, link(entry, {'data-row': true}, number ? {at: visibleAt(entry, number)} : {}),
  differences(entry.changes, number, number && wholeRevision(['entities', entry.typeKey, entry.key], number, {at: number})));

/** The entry at a position among the nodes that a commit changed. */
export function nodeChange(entry, number, offset) {
  // In a global, null is a value and not the lack of one.
  const asChanges = each => [{...each, attribute: 'value', before: each.before === null ? 'null' : each.before, after: each.after === null ? 'null' : each.after}];
  return block(entry.kind, h('span', {class: 'mono held'}, entry.reference), differences(asChanges(entry), number,
    number && (async () => asChanges((await get(['commits', number, 'globals'], {offset, limit: 1, whole: true})).changes[0]))));
}
