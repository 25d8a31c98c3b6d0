// The links of one entity. An `end` is a link as that entity sees it, so for an inverse the member is the link's owner.
import {get} from './api.js';
import {card, grow, h, iconButton, muted} from './dom.js';
import {picker} from './picker.js';
import {go, refresh, to} from './route.js';
import {saveDialog} from './saving.js';
import {address, count, link, named, text} from './values.js';

const operation = (op, entity, end, memberId) => ({operations: [end.inverse
  ? {op, type: end.type, id: memberId, link: end.attribute, target: entity.id}
  : {op, type: entity.type, id: entity.id, link: end.attribute, target: memberId}]});

const pathOf = entity => ['entities', entity.typeKey, entity.key];

const linkName = end => end.name === `${end.type}.${end.attribute}` ? end.type : end.name;

export function addMember(types, entity, end) {
  const member = picker(types.find(type => type.name === end.type), {name: 'member', 'aria-label': end.type, required: true}, true);
  saveDialog({
    title: `Add to ${linkName(end)} of ${named(entity)}`,
    body: member.node,
    action: 'Link',
    request: async () => operation('link', entity, end, await member.read()),
  });
}

export function unlinkButton(entity, end, member) {
  const [owner, target] = end.inverse ? [member, entity] : [entity, member];
  return iconButton('close', `Unlink ${address(member)}`, () => saveDialog({
    title: `Unlink ${named(target)} from ${named(owner)}?`,
    body: h('p', {}, `The link is ${owner.type}.${end.attribute}.`),
    action: 'Unlink',
    preview: true,
    request: () => operation('unlink', entity, end, member.id),
    // An owned entity ends with its link, and then its page does too.
    done: () => get(pathOf(entity), {brief: true}).then(refresh, () => go(to(pathOf(member)))),
  }), {class: 'quiet'});
}

export const linkCard = ({types, writable}, entity, end) => card(linkName(end), [
  muted(end.inverse ? `← ${end.type}.${end.attribute}` : `→ ${end.type}`), grow(),
  end.total > 0 ? h('a', {href: to([...pathOf(entity), 'links', end.key]), 'data-row': end.total > end.first.length}, `All ${count(end.total)}`) : muted('None'),
  writable && iconButton('plus', `Add to ${end.name}`, () => addMember(types, entity, end), {class: 'quiet'}),
], end.total > 0 && h('ul', {class: 'members'}, end.first.map(member => h('li', {},
  link(member, {'data-row': true}), grow(), member.label != null && muted(text(member.id)), writable && unlinkButton(entity, end, member)))));
