// Shows values, links and times.
import {h, muted} from './dom.js';
import {to} from './route.js';

const NUMERIC = new Set(['byte', 'short', 'int', 'long', 'big_integer', 'float', 'double', 'decimal']);
const UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

export const isNumeric = type => NUMERIC.has(type);
export const isStructured = type => /^(any|list|set|map|embedded)/.test(type);
export const count = number => number.toLocaleString('en');
export const counted = (number, one, many = `${one}s`) => `${count(number)} ${number === 1 ? one : many}`;
export const text = value => typeof value === 'string' ? value : JSON.stringify(value);

export function bytes(size) {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, size)) / 10));
  return `${(size / 1024 ** power).toFixed(power ? 1 : 0)} ${UNITS[power]}`;
}

export const time = instant => h('time', {datetime: instant, title: instant},
  new Date(instant).toLocaleString(undefined, {dateStyle: 'medium', timeStyle: 'medium'}));

/** Shows a value. The form of one with parts is a line that is `named` or `bare`, or `spread` over a line for each. */
export function value(stored, {cut = false, form = 'named'} = {}) {
  if (stored == null) return h('span', {class: 'null', title: 'null'}, '—');
  if (stored === '') return muted('""');
  if (typeof stored !== 'object') return [text(stored), cut && muted(' …')];
  const parts = Object.entries(stored);
  if (!parts.length) return muted(JSON.stringify(stored));
  if (tagged(stored)) return tagged(stored);
  if (form === 'spread') return h('dl', {class: 'parts'}, parts.map(([name, each]) => [h('dt', {}, name), h('dd', {}, value(each, {form}))]));
  const isNamed = form === 'named' && !Array.isArray(stored);
  const nested = each => typeof each === 'object' && each ? [muted('('), value(each, {form}), muted(')')] : value(each);
  return parts.map(([name, each], i) => [i > 0 && muted(' · '), isNamed && muted(`${name} `), nested(each)]);
}

export const address = entity => `${entity.type} ${text(entity.id)}`;
export const title = entity => entity.label ?? address(entity);
export const named = entity => entity.label == null ? address(entity) : `${address(entity)} “${entity.label}”`;

/** Links to an entity, given as `{type, typeKey, key, id, label}`. */
export const link = (entity, attributes = {}, params = {}) =>
  h('a', {href: to(['entities', entity.typeKey, entity.key], params), title: address(entity), ...attributes}, title(entity));

/** Shows one attribute of a row, as a link if it is one. */
export const cell = (row, name, form = 'bare') => Object.hasOwn(row.links, name)
  ? link(row.links[name], {'data-row': form === 'spread'})
  : value(own(row.values, field(name)), {cut: row.cut?.includes(field(name)), form});

/** Returns the field that holds an attribute in a row's values. */
export const field = name => name.startsWith('$') ? `$${name}` : name;

/** Reads a property that data named, which must not find what every object inherits. */
export const own = (object, name) => Object.hasOwn(object, name) ? object[name] : undefined;

/** Returns the type and the text of a value that JSON has no form for, such as `{"$instant": "…"}`, or null. */
function tagged(stored) {
  const entries = typeof stored === 'object' ? Object.entries(stored ?? {}) : [];
  const [name, content] = entries.length === 1 ? entries[0] : [''];
  return name.startsWith('$') && typeof content !== 'object' ? [muted(`${name.slice(1)} `), String(content)] : null;
}

/** Shows a component of an item, or a subscript. */
export const part = component => h('span', {class: `part ${{string: 'text', number: 'numeric'}[typeof component] ?? ''}`},
  tagged(component) ?? JSON.stringify(component));
