// Tables of entities: those of a type, and those at the other end of a link. Both are filtered and sorted alike.
import {get} from './api.js';
import {button, empty, grow, h, heading, icon, iconButton, muted, problem, table} from './dom.js';
import {insertable, newEntity} from './editor.js';
import {filterBar} from './filters.js';
import {addMember, unlinkButton} from './links.js';
import {asked, shown} from './paths.js';
import {amend, go, here, to} from './route.js';
import {cell, count, counted, isNumeric, link, text, value} from './values.js';

export const PAGE = 50;

function header(name, key, sort, attributes) {
  const direction = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : null;
  const next = direction === 'ascending' ? `-${key}` : direction ? null : key;
  return h('th', {scope: 'col', 'aria-sort': direction, ...attributes},
    key ? h('a', {id: `sort-${key}`, href: here({sort: next, offset: null, scan: null})}, name) : name);
}

export function pager(page) {
  const end = page.offset + page.rows.length;
  const turn = (name, label, offset, enabled, key) =>
    iconButton(name, label, () => go(here({offset: offset || null})), {id: name, disabled: !enabled, 'data-key': key});
  return h('span', {class: 'pager'},
    h('span', {id: 'range'}, page.rows.length ? `${count(page.offset + 1)}–${count(end)}` : '0', page.total != null && ` of ${count(page.total)}`),
    turn('first', 'First page', 0, page.offset > 0),
    turn('previous', 'Previous page', Math.max(0, page.offset - PAGE), page.offset > 0, '['),
    turn('next', 'Next page', end, page.more, ']'),
    turn('last', 'Last page', Math.floor((page.total - 1) / PAGE) * PAGE, page.more && page.total != null));
}

const columnsOf = type => type.attributes.filter(attribute => attribute.inRow);

/** Returns the path that rows are sorted by if no column has it. It then gets one. */
function extraPath(types, type, sort) {
  const path = sort?.replace(/^-/, '');
  return [type.id, ...columnsOf(type)].some(column => asked(types, type, column.name) === path) ? null : path;
}

function grid(types, type, page, sort, action) {
  const mixed = page.rows.some(row => row.type !== type.name);
  const extra = extraPath(types, type, sort);
  const plan = page.plan && h('pre', {class: 'plan', hidden: true}, page.plan);
  const alignment = column => column !== type.id && isNumeric(column.type) && !column.target && 'number';
  const headerOf = column => header(column.name, (column.sortable || column.target) && asked(types, type, column.name), sort ?? '',
    {class: alignment(column), title: column.target ?? column.type});
  const extraCell = ([found]) => found.link ? link(found.link) : value(found.value, {cut: found.cut});
  return h('section', {class: 'card fill'},
    table(
      [action && h('th', {'aria-label': 'Unlink'}), headerOf(type.id), mixed && h('th', {}, 'type'),
        extra && header(shown(types, type, extra), extra, sort), columnsOf(type).map(headerOf)],
      page.rows.map(row => h('tr', {},
        action && h('td', {class: 'action'}, action(row)),
        h('td', {class: 'id'}, link({...row, label: text(row.id)}, {'data-row': true})),
        mixed && h('td', {}, h('span', {class: 'tag'}, row.type)),
        extra && h('td', {}, extraCell(row.shown)),
        columnsOf(type).map(column => h('td', {class: alignment(column)}, cell(row, column.name)))))),
    page.rows.length === 0 && empty('No entities here.'),
    plan,
    h('footer', {},
      muted(`${counted(page.keysRead, 'key')} read`),
      plan && button('Plan', () => plan.hidden = !plan.hidden, {class: 'quiet'}),
      page.total == null && h('a', {href: here({scan: true})}, 'Count all matches'),
      grow(), pager(page)));
}

/** Returns the bar and the table. If the API refuses one filter or the order, that leaves the address and the rest is shown. */
async function list({params, types}, type, path, action) {
  const wanted = {filter: params.getAll('filter'), sort: params.get('sort')};
  const load = query => get(path, {
    ...query, show: extraPath(types, type, query.sort), offset: params.get('offset'), scan: params.get('scan'), limit: PAGE, brief: true, explain: true,
  }).then(page => ({page}), error => ({error}));
  const show = (query, {page, error}, refused) => [
    filterBar(types, type, query, refused),
    page ? grid(types, type, page, query.sort, action) : error.code !== 'needs-scan' ? problem(error)
      : h('section', {class: 'card'}, empty('No index serves this order or filter, so the answer takes a pass over many entities.',
        h('br'), h('br'), h('a', {class: 'button', href: here({scan: true}), 'data-row': true}, 'Scan anyway'))),
  ];
  const address = location.hash;
  const first = await load(wanted);
  const suspects = first.error?.code !== 'invalid' ? [] : [
    ...wanted.filter.map((filter, i) => [{filter}, {...wanted, filter: wanted.filter.toSpliced(i, 1)}]).reverse(),
    ...(wanted.sort ? [[{sort: wanted.sort}, {...wanted, sort: null}]] : []),
  ];
  for (const [suspect, rest] of suspects) {
    const answer = await load(rest);
    if (answer.error?.code === 'invalid' || location.hash !== address) continue;
    amend(rest);
    return show(rest, answer, {...suspect, error: first.error});
  }
  return show(wanted, first);
}

export async function rowsView(context, type) {
  const {types, writable} = context;
  return [
    heading(type.name, muted(counted(type.count, 'entity', 'entities')), grow(), writable && insertable(types, type).length > 0
      && button([icon('plus'), 'New'], () => newEntity(types, type), {class: 'primary', 'data-key': 'n'})),
    await list(context, type, ['entities', type.key]),
  ];
}

export async function linkedView(context, type, key, linkKey) {
  const {types, writable} = context;
  const path = ['entities', type.key, key];
  const [owner, {links}] = await Promise.all([get(path, {brief: true}), get([...path, 'links'])]);
  const end = links.find(each => each.key === linkKey);
  if (!end) throw new Error(`${owner.type} has no such list of links.`);
  return [
    h('div', {class: 'muted'}, h('a', {href: to(['entities', type.key])}, type.name), ' / ', link(owner)),
    heading(end.name, muted(counted(end.total, 'entity', 'entities')), grow(),
      writable && button([icon('plus'), 'Add'], () => addMember(types, owner, end), {class: 'primary', 'data-key': 'n'})),
    await list(context, types.find(each => each.name === end.type), [...path, 'links', linkKey], writable && (row => unlinkButton(owner, end, row))),
  ];
}
