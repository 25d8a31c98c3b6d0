// The query page. Opening an address runs a select; an update or a delete runs only when its dialog is confirmed.
import {download, get, url} from './api.js';
import {button, empty, grow, h, heading, muted, problem, replace, table} from './dom.js';
import {go, here, to} from './route.js';
import {PAGE, pager} from './rows.js';
import {saveDialog} from './saving.js';
import {statementEditor} from './statement.js';
import {counted, link, own, text, value} from './values.js';

/** Returns the address's statement, arguments and leave to scan, which the API takes under the same names. */
const request = params => ({
  ...Object.fromEntries([...params].filter(([name]) => /^(q|scan|p\..*)$/s.test(name))), null: params.getAll('null')});

const isGiven = (params, name) => params.has(`p.${name}`) || params.getAll('null').includes(name);

function argumentField(params, name, index) {
  const isNull = params.getAll('null').includes(name);
  const input = h('input', {id: `argument-${index}`, name: `p.${name}`, value: params.get(`p.${name}`), disabled: isNull, autocomplete: 'off'});
  return [
    h('label', {for: input.id, class: 'mono'}, `${/^\d/.test(name) ? '?' : ':'}${name}`), input,
    h('label', {class: 'checked'},
      h('input', {type: 'checkbox', name: 'null', value: name, checked: isNull, onchange: event => input.disabled = event.target.checked}), 'null'),
  ];
}

function run(event) {
  event.preventDefault();
  go(to(['query'], request(new URLSearchParams(new FormData(event.target)))));
}

function cell(row, column, isOwnId) {
  const stored = own(row.values, column.name);
  const entity = own(row.links, column.name);
  if (column.commit && stored != null) return h('a', {href: to(['commits', stored]), 'data-row': isOwnId}, text(stored));
  return entity
    ? link(isOwnId ? {...entity, label: text(entity.id)} : entity, {'data-row': isOwnId})
    : value(stored, {cut: row.cut?.includes(column.name)});
}

function results(page, query, types) {
  // An entity that is selected alone is spread over the columns, and the first is its id.
  const [first] = page.columns;
  const spread = first.commit || first.name === types.find(type => type.name === first.entity)?.id.name;
  const alignment = column => column.numeric && !column.entity && 'number';
  const detail = h('div');
  const scanLink = label => h('a', {href: url(['jpql', 'csv'], {...query, scan: true}), download: ''}, label);
  const save = () => download(['jpql', 'csv'], query, 'query.csv').catch(error => replace(detail, error.code === 'needs-scan'
    ? empty('The whole result passes the read limit. ', scanLink('Download anyway')) : problem(error)));
  return h('section', {class: 'card fill results'},
    table(page.columns.map(column => h('th', {scope: 'col', class: alignment(column)}, column.name)),
      page.rows.map(row => h('tr', {}, page.columns.map((column, i) => h('td', {class: alignment(column)}, cell(row, column, spread && i === 0)))))),
    page.rows.length === 0 && empty('No rows.'),
    detail,
    h('footer', {},
      muted(`${counted(page.keysRead, 'key')} read`),
      planButton(query, detail),
      query.scan ? scanLink('Download CSV') : button('Download CSV', save, {class: 'quiet'}),
      grow(), pager(page)));
}

const planButton = (query, place) => button('Plan', async () => replace(place, !place.querySelector('.plan')
  && await get(['jpql', 'plan'], query).then(({plan}) => h('pre', {class: 'plan'}, plan), problem)), {class: 'quiet'});

function confirmChange(query, parameters) {
  const note = h('input', {id: 'note', autocomplete: 'off'});
  const scan = h('input', {id: 'scan', type: 'checkbox', onchange: () => look()});
  const given = parameters.map(name => [name, query.null.includes(name) ? null : query[`p.${name}`]]);
  const {look} = saveDialog({
    title: 'Change data?',
    body: [
      h('pre', {}, query.q, given.map(([name, argument]) => `\n${name} = ${JSON.stringify(argument)}`)),
      h('div', {class: 'fields'}, h('label', {for: note.id}, 'Note for the log'), note, h('span')),
      h('label', {}, scan, ' Scan, even past the read limit'),
    ],
    action: 'Commit',
    path: 'jpql',
    preview: ({affected}) => `It affects ${counted(affected, 'row')}.`,
    request: () => ({statement: query.q, parameters: Object.fromEntries(given), note: note.value || undefined, scan: scan.checked}),
    report: ({affected, changed, commit}) => changed
      ? `${counted(affected, 'row')} affected. Saved as commit ${commit}.` : `${counted(affected, 'row')} matched, and nothing changed.`,
  });
}

function change({writable, at}, query, parameters) {
  const detail = h('div');
  const obstacle = at == null ? 'The console is read-only.' : 'The past cannot be edited.';
  return h('section', {class: 'card'},
    empty('This statement changes data. ', writable ? 'It runs only when you commit it.' : obstacle),
    detail,
    h('footer', {}, planButton(query, detail), grow(),
      writable && button('Change data…', () => confirmChange(query, parameters), {class: 'primary'})));
}

/** Shows a mistake with the line that it is in, marked from its place on. */
function mistake(error, statement) {
  const line = [...statement.split(/\r\n?|\n/)[error.line - 1] ?? ''];
  const [, marked, rest] = line.slice(error.column - 1).join('').match(/^([:?]?[\p{L}\p{N}_$]+|.?)(.*)$/su);
  return h('div', {class: 'problem', role: 'alert'}, error.message, ` Line ${error.line}, column ${error.column}:`,
    h('pre', {}, line.slice(0, error.column - 1).join(''), h('mark', {}, marked || ' '), rest));
}

function failure(error, statement) {
  if (error.code !== 'needs-scan') return error.line ? mistake(error, statement) : problem(error);
  return h('section', {class: 'card'}, empty('This statement reads or joins more than the read limit allows.',
    h('br'), h('br'), h('a', {class: 'button', href: here({scan: true}), 'data-row': true}, 'Scan anyway')));
}

function examples({types}) {
  const type = types.find(each => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(each.name));
  const statements = [type && `from ${type.name}`, type && `select count(*) from ${type.name}`, 'from larch.Commit order by number desc'];
  return h('section', {class: 'card'}, h('header', {}, h('h2', {}, 'Try')),
    h('ul', {class: 'members'}, statements.map(q => q && h('li', {}, h('a', {class: 'mono', href: to(['query'], {q}), 'data-row': true}, q)))));
}

async function outcome(context, query, {modifies, parameters}) {
  if (!parameters.every(name => isGiven(context.params, name))) return h('section', {class: 'card'}, empty('Give each parameter a value, and run again.'));
  if (modifies) return change(context, query, parameters);
  return results(await get(['jpql'], {...query, offset: context.params.get('offset'), limit: PAGE, brief: true}), query, context.types);
}

export async function queryView(context) {
  const query = request(context.params);
  let parameters = [];
  let body;
  try {
    const checked = query.q?.trim() && await get(['jpql', 'check'], {q: query.q});
    parameters = checked?.parameters ?? [];
    body = checked ? await outcome(context, query, checked) : examples(context);
  } catch (error) {
    body = failure(error, query.q);
  }
  return [
    heading('Query', muted('JPQL, in the stored names')),
    h('form', {class: 'query', onsubmit: run},
      statementEditor(query.q ?? ''),
      parameters.length > 0 && h('div', {class: 'fields'}, parameters.map((name, i) => argumentField(context.params, name, i))),
      h('div', {class: 'line'}, h('button', {id: 'run', class: 'primary'}, 'Run'),
        muted(h('kbd', {}, 'Ctrl Enter'), ' runs, ', h('kbd', {}, 'Ctrl Space'), ' completes'))),
    body,
  ];
}
