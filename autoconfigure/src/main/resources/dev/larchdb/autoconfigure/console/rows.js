// Tables of entities: those of a type, filtered and sorted, and those at the other end of a link.
import {get} from './api.js';
import {button, empty, grow, h, heading, icon, iconButton, muted, problem, table} from './dom.js';
import {openEditor} from './editor.js';
import {filterBar} from './filters.js';
import {go, here, to} from './route.js';
import {cell, count, counted, isNumeric, link, text} from './values.js';

export const PAGE = 50;

function header(column, sort, sortable, index) {
  const direction = sort === column.name ? 'ascending' : sort === `-${column.name}` ? 'descending' : null;
  const next = direction === 'ascending' ? `-${column.name}` : direction ? null : column.name;
  return h('th', {scope: 'col', class: index > 0 && isNumeric(column.type) && !column.target && 'number', 'aria-sort': direction, title: column.target ?? column.type},
    sortable && column.sortable ? h('a', {id: `sort-${index}`, href: here({sort: next, offset: null, scan: null})}, column.name) : column.name);
}

export function pager(page) {
  const end = page.offset + page.rows.length;
  const turn = (name, label, offset, enabled, key) =>
    iconButton(name, label, () => go(here({offset: offset || null})), {id: name, disabled: !enabled, 'data-key': key});
  return [
    h('span', {id: 'range'}, page.rows.length ? `${count(page.offset + 1)}–${count(end)}` : '0', page.total != null && ` of ${count(page.total)}`),
    turn('first', 'First page', 0, page.offset > 0),
    turn('previous', 'Previous page', Math.max(0, page.offset - PAGE), page.offset > 0, '['),
    turn('next', 'Next page', end, page.more, ']'),
    turn('last', 'Last page', Math.floor((page.total - 1) / PAGE) * PAGE, page.more && page.total != null),
  ];
}

function grid(type, page, sort, sortable) {
  const columns = type.attributes.filter(attribute => attribute.inRow);
  const mixed = page.rows.some(row => row.type !== type.name);
  const plan = page.plan && h('pre', {class: 'plan', hidden: true}, page.plan);
  return h('section', {class: 'card fill'},
    table(
      [header(type.id, sort, sortable, 0), mixed && h('th', {}, 'type'), columns.map((column, i) => header(column, sort, sortable, i + 1))],
      page.rows.map(row => h('tr', {},
        h('td', {}, link({...row, label: text(row.id)}, {'data-row': true})),
        mixed && h('td', {}, h('span', {class: 'tag'}, row.type)),
        columns.map(column => h('td', {class: isNumeric(column.type) && !column.target && 'number'}, cell(row, column.name)))))),
    page.rows.length === 0 && empty('No entities here.'),
    plan,
    h('footer', {},
      muted(`${counted(page.keysRead, 'key')} read`),
      plan && button('Plan', () => plan.hidden = !plan.hidden, {class: 'quiet'}),
      page.total == null && h('a', {href: here({scan: true})}, 'Count all matches'),
      grow(), pager(page)));
}

export async function rowsView({params, types, writable}, type) {
  const [filter, sort] = [params.getAll('filter'), params.get('sort')];
  const query = {filter, sort, offset: params.get('offset'), scan: params.get('scan'), limit: PAGE, brief: true, explain: true};
  const body = await get(['entities', type.key], query).then(page => grid(type, page, sort, true), error => error.code === 'needs-scan'
    ? h('section', {class: 'card'}, empty('No index serves this order or filter, so the answer takes a pass over many entities.',
      h('br'), h('br'), h('a', {class: 'button', href: here({scan: true}), 'data-row': true}, 'Scan anyway')))
    : problem(error));
  return [
    heading(type.name, muted(counted(type.count, 'entity', 'entities')), grow(),
      writable && button([icon('plus'), 'New'], () => openEditor(type), {class: 'primary', 'data-key': 'n'})),
    filterBar(types, type, filter),
    body,
  ];
}

export async function linkedView({params, types}, type, key, linkKey) {
  const path = ['entities', type.key, key];
  const [owner, page] = await Promise.all([
    get(path, {brief: true}), get([...path, 'links', linkKey], {offset: params.get('offset'), limit: PAGE, brief: true})]);
  return [
    h('div', {class: 'muted'}, h('a', {href: to(['entities', type.key])}, type.name), ' / ', link(owner)),
    heading(page.name),
    grid(types.find(each => each.name === page.type), page, null, false),
  ];
}
