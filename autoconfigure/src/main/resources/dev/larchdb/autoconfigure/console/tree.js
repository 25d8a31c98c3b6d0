// A branch that loads its children when it is first opened, and is open again when its view is drawn anew.
import {button, h, icon, pages, problem, replace} from './dom.js';

const opened = new Set();

/** `children` is a loader for `pages`, or null for a leaf. `name` tells the branch from all others. */
export async function branch({name, label, details, children}) {
  const list = h('ul', {hidden: true});
  let loaded;

  async function show(open) {
    twig.setAttribute('aria-expanded', String(open));
    list.hidden = !open;
    if (open) {
      opened.add(name);
      await (loaded ??= pages(list, name, children).catch(error => replace(list, h('li', {}, problem(error)))));
    } else {
      opened.delete(name);
    }
  }

  const twig = button([icon('next'), label], () => children && show(list.hidden), {id: name, class: 'quiet twig', 'data-row': true});
  if (children) await show(opened.has(name));
  return h('li', {}, h('div', {class: 'node'}, twig, details), list);
}
