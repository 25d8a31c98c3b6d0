// The bar that filters and sorts. A filter is "path:test:value", as the API takes it, and a chip that is clicked returns to the fields.
import {button, h, iconButton, problem} from './dom.js';
import {constantsOf, wholeMoment} from './inputs.js';
import {asked, columnAt, pathsLike, shown} from './paths.js';
import {search, withoutType} from './picker.js';
import {forgetTyping} from './place.js';
import {go, here} from './route.js';
import {fillIn, suggest} from './suggest.js';

const TESTS = new Map([
  ['is', '='], ['isNot', '≠'], ['containingIgnoreCase', 'contains'], ['startingWithIgnoreCase', 'starts with'],
  ['startingWith', 'starts exactly with'], ['likeIgnoreCase', 'like'],
  ['lessThan', '<'], ['atMost', '≤'], ['greaterThan', '>'], ['atLeast', '≥'], ['isNull', 'is null'], ['isNotNull', 'is not null'],
]);
const PATHS_OFFERED = 40;

const takesValue = test => !/(Null|Empty)$/.test(test);

const apply = changes => go(here({...changes, offset: null, scan: null}));

function readFilter(types, type, filter) {
  const [path, test = 'is', ...rest] = filter.split(':');
  return {path: takesValue(test) ? shown(types, type, path) : path, test, value: rest.join(':')};
}

function writeFilter(types, type, {path, test, value}) {
  if (!takesValue(test)) return `${path}:${test}`;
  const column = columnAt(types, type, path);
  const target = types.find(each => each.name === column?.target);
  const isText = !column || target?.label.length || /string|any/.test(column.type);
  // A date alone stands for its whole day, which the API knows.
  const given = target ? withoutType(target, value) : value.includes(':') ? wholeMoment(column?.type, value) : value;
  return `${asked(types, type, path)}:${isText ? test : test.replace('IgnoreCase', '')}:${given}`;
}

/** `refused` is a filter or an order that the API did not take, with its `error`. It is shown in the fields, to be corrected. */
export function filterBar(types, type, {filter: filters, sort}, refused) {
  const path = h('input', {id: 'filter-path', name: 'path', placeholder: 'Attribute or path', 'aria-label': 'Attribute or path', required: true, 'data-key': '/'});
  const test = h('select', {id: 'filter-test', name: 'test', 'aria-label': 'Test', onchange: () => value.disabled = !takesValue(test.value)},
    [...TESTS].map(([name, label]) => h('option', {value: name}, label)));
  const value = h('input', {id: 'filter-value', name: 'value', placeholder: 'Value', 'aria-label': 'Value'});
  const submit = h('button', {}, 'Filter');
  let edited = -1;

  function show(filter) {
    if (![...test.options].some(option => option.value === filter.test)) test.append(h('option', {value: filter.test}, filter.test));
    [path.value, test.value, value.value] = [filter.path, filter.test, filter.value];
    value.disabled = !takesValue(filter.test);
  }

  function edit(index, filter) {
    edited = edited === index ? -1 : index;
    show(edited < 0 ? {path: '', test: 'is', value: ''} : filter);
    chips.forEach((each, i) => each.classList.toggle('edited', i === edited));
    submit.textContent = edited < 0 ? 'Filter' : 'Change';
    (value.disabled ? path : value).select();
    (value.disabled ? path : value).focus();
  }

  /** Empties the fields at once, so that what is typed while the rows load starts afresh. */
  function send(changes) {
    show({path: '', test: 'is', value: ''});
    forgetTyping();
    document.querySelector('main').focus();
    apply(changes);
  }

  function onsubmit(event) {
    event.preventDefault();
    const filter = writeFilter(types, type, {path: path.value.trim(), test: test.value, value: value.value});
    send({filter: edited < 0 ? [...filters, filter] : filters.with(edited, filter)});
  }

  async function values(typed) {
    const column = columnAt(types, type, path.value.trim());
    if (column?.target) return search(types.find(each => each.name === column.target), typed);
    return (column && constantsOf(column) || []).filter(each => each.toLowerCase().includes(typed.toLowerCase())).map(name => ({name}));
  }

  const chip = (text, about, onclick, onremove) => h('span', {class: 'tag on chip'},
    button(text, onclick, {class: 'quiet', title: about}), iconButton('close', `Remove ${text}`, onremove, {class: 'quiet'}));
  const chips = filters.map(filter => readFilter(types, type, filter)).map((filter, i) => chip(
    `${filter.path} ${TESTS.get(filter.test) ?? TESTS.get(`${filter.test}IgnoreCase`) ?? filter.test} ${filter.value}`.trim(), 'Change this filter',
    () => edit(i, filter), () => apply({filter: filters.toSpliced(i, 1)})));
  const descending = sort?.startsWith('-');
  const sorted = descending ? sort.slice(1) : sort;

  if (refused) show(readFilter(types, type, refused.filter ?? refused.sort.replace(/^-/, '')));
  return [
    h('form', {class: 'line filters', role: 'search', onsubmit},
      suggest(path, {
        load: typed => pathsLike(types, type, typed.trim()).slice(0, PATHS_OFFERED).map(({path: name, column}) => ({name, detail: column.target ?? column.type})),
        accept: ({name}) => fillIn(path, name),
      }),
      test, suggest(value, {load: values, accept: ({name}) => fillIn(value, name)}), submit,
      button('Sort', () => path.reportValidity() && send({sort: asked(types, type, path.value.trim())}), {title: 'Sort by this attribute or path'}),
      chips,
      sort && chip(`sorted by ${shown(types, type, sorted)} ${descending ? '↓' : '↑'}`, 'Reverse the order',
        () => apply({sort: descending ? sorted : `-${sorted}`}), () => apply({sort: null}))),
    refused && problem(refused.error),
  ];
}
