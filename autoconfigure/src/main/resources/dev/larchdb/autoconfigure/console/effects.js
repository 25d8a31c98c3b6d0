// Says what a write would delete, move or unlink besides what it was asked to.
import {h} from './dom.js';
import {count, named} from './values.js';

const VERBS = {deleted: 'delete', moved: 'move', unlinked: 'unlink'};

const line = (kind, ...words) => h('li', {}, h('span', {class: `tag ${kind === 'deleted' ? 'delete' : 'update'}`}, `${VERBS[kind]}s`), ' ', words);

function lines({kind, type, link, first, count: total}) {
  const some = total > first.length;
  if (kind === 'deleted') return line(kind, some && `${count(total)} entities of ${type}, among them `, first.map(each => named(each.entity)).join(', '));
  const examples = first.map(({entity, from, to, times}) =>
    [`${named(entity)} from ${named(from)}`, to && ` to ${named(to)}`, times && `, whose list holds it ${times} times`]);
  return some
    ? line(kind, `${count(total)} times in ${type}.${link}, among them`, h('ul', {class: 'muted'}, examples.map(each => h('li', {}, each))))
    : examples.map(each => line(kind, each));
}

export const effectList = effects => effects.length > 0 && [h('strong', {}, 'Consequences'), h('ul', {}, effects.map(lines))];

/** Names a button after the gravest thing that it does. */
export function withEffects(action, effects) {
  const gravest = Object.keys(VERBS).find(kind => effects.some(effect => effect.kind === kind));
  return !gravest || action === 'Delete' || action.toLowerCase() === VERBS[gravest] ? action : `${action} and ${VERBS[gravest]}`;
}
