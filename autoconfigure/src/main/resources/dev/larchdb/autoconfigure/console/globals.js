// The globals, as a tree.
import {get} from './api.js';
import {dialog} from './dialog.js';
import {button, empty, h, heading, muted, pages, toast} from './dom.js';
import {branch} from './tree.js';
import {part, text, value} from './values.js';

async function open(global, subscripts) {
  const whole = await get(['globals', global], {subscripts: JSON.stringify(subscripts), limit: 1});
  dialog(whole.reference, h('pre', {tabindex: 0}, text(whole.value)));
}

const node = (global, subscripts, entry, label) => branch({
  name: `global ${global} ${JSON.stringify(subscripts)}`,
  label,
  details: entry.value !== undefined && [
    muted('='), h('span', {class: 'held'}, value(entry.value ?? 'null', {cut: entry.cut})),
    entry.cut && button('Show in full', () => open(global, subscripts).catch(error => toast(error.message)), {class: 'quiet more'}),
  ],
  children: entry.hasChildren && (async after => {
    const page = await get(['globals', global], {subscripts: JSON.stringify(subscripts), after: after == null ? null : JSON.stringify(after), brief: true});
    const nodes = page.children.map(child => node(global, [...subscripts, child.subscript], child, part(child.subscript)));
    return {nodes: await Promise.all(nodes), next: page.next};
  }),
});

export async function globalsView() {
  const tree = await pages(h('ul', {class: 'tree'}), 'globals', async offset => {
    const page = await get(['globals'], {offset, brief: true});
    return {nodes: await Promise.all(page.globals.map(global => node(global.key, [], global, `^${global.name}`))), next: page.next};
  });
  return [heading('Globals'), h('section', {class: 'card'}, tree.children.length ? tree : empty('No global holds a value.'))];
}
