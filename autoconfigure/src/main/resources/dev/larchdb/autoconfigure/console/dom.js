// Builds elements. A string only ever becomes a text node or an attribute's value, so stored text cannot be markup.

const ICONS = {
  overview: 'M2 2.5h5v4H2zM9 9.5h5v4H9zM7 4.5h4.5v5',
  query: 'm3 4.5 3.5 3.5L3 11.5M8.5 12H13',
  commits: 'M8 1.5v4M8 10.5v4M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5',
  globals: 'M3 2.5h6M4.5 2.5V13H8M4.5 8H8M10.5 8h3M10.5 13h3',
  items: 'M2 4h3M7.5 4H14M7.5 8H12M7.5 12H14',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.5 10.5 14 14',
  clock: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 4.8V8l2.2 1.4',
  theme: 'M13.5 9.5A5.8 5.8 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7',
  keys: 'M1.5 4h13v8h-13zM4.5 6.7h.01M8 6.7h.01M11.5 6.7h.01M5 9.5h6',
  next: 'm6 4 4 4-4 4',
  previous: 'm10 4-4 4 4 4',
  first: 'm11.5 4-4 4 4 4M4.5 4v8',
  last: 'm4.5 4 4 4-4 4M11.5 4v8',
  close: 'm4.5 4.5 7 7m0-7-7 7',
  plus: 'M8 3.5v9M3.5 8h9',
};

const present = children => children.flat(Infinity).filter(child => child != null && child !== false);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...present(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const replace = (element, ...children) => element.replaceChildren(...present(children));

export const icon = name =>
  svg('svg', {class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true'}, svg('path', {d: ICONS[name]}));

export const button = (label, onclick, attributes = {}) => h('button', {type: 'button', onclick, ...attributes}, label);

export const iconButton = (name, label, onclick, attributes = {}) =>
  button(icon(name), onclick, {'aria-label': label, title: label, ...attributes});

export const muted = (...children) => h('span', {class: 'muted'}, children);
export const grow = () => h('span', {class: 'grow'});
export const empty = (...children) => h('p', {class: 'empty'}, children);
export const problem = error => h('p', {class: 'problem', role: 'alert'}, error.message, error.help && [' ', error.help]);
export const heading = (title, ...rest) => h('div', {class: 'line'}, h('h1', {}, title), rest);

export const card = (title, extras, ...body) =>
  h('section', {class: 'card'}, h('header', {}, h('h2', {}, title), extras), body);

export const table = (headings, rows) => h('div', {class: 'scroll'},
  h('table', {class: 'rows'}, h('thead', {}, h('tr', {}, headings)), h('tbody', {}, rows)));

let toastTimer;

export function toast(text) {
  const element = document.getElementById('toast');
  element.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), 3000 + 70 * text.length);
}

/** How many pages of each named list have been shown, so that it is as long when it is drawn anew. */
const lengths = new Map();

/** Fills a list a page at a time. `load` takes a position and gives `{nodes, next}`; `next` is null at the end. */
export async function pages(list, name, load, label = 'Show more') {
  const key = `${location.hash} ${name}`;

  async function append(position, shown) {
    const {nodes, next} = await load(position);
    list.append(...nodes);
    if (shown > 1) lengths.set(key, Math.max(shown, lengths.get(key) ?? 0));
    if (next == null) return;
    if (shown < lengths.get(key)) return append(next, shown + 1);
    const more = h(list.tagName === 'UL' ? 'li' : 'div', {class: 'revision'}, button(label, async event => {
      event.currentTarget.disabled = true;
      try {
        await append(next, shown + 1);
        more.nextElementSibling?.querySelector('a, button')?.focus();
        more.remove();
      } catch (error) {
        replace(more, problem(error));
      }
    }, {'data-row': true}));
    list.append(more);
  }

  await append(undefined, 1);
  return list;
}
