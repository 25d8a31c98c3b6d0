// The input for one value. Each can `show` a stored value and `read` one back, and has a `state` that differs once it is edited.
import {parse} from './api.js';
import {button, h} from './dom.js';
import {picker} from './picker.js';
import {fillIn} from './suggest.js';
import {isStructured, text} from './values.js';

const LONG_TEXT = 80;
const EXAMPLES = {
  date: '2030-01-31', time: '12:00', date_time: '2030-01-31 12:00', instant: '2030-01-31 12:00, in UTC', offset_time: '12:00+01:00',
  offset_date_time: '2030-01-31 12:00+01:00', zoned_date_time: '2030-01-31 12:00+01:00[Europe/Oslo]', duration: 'PT1H30M', bytes: 'Base64',
  list: 'JSON, as in ["a", "b"]', set: 'JSON, as in ["a", "b"]', map: 'JSON, as in {"a": 1}', any: 'JSON', embedded: 'JSON',
};

/** Adds to a moment what people leave out: the time, the seconds or the zone. */
export function wholeMoment(type, typed) {
  const parts = /^(instant|.*date_time)$/.test(type) && typed.trim().match(/^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:[\d.]+)?(.*))?$/);
  if (!parts) return typed;
  const [, date, minutes = '00:00', seconds = ':00', zone] = parts;
  return `${date}T${minutes}${seconds}${zone || (type === 'date_time' ? '' : 'Z')}`;
}

export const constantsOf = column => column.constants ?? (column.type === 'boolean' ? ['true', 'false'] : null);

const plain = (input, read, written = text, node = input) => ({
  input, node, read, state: () => input.value, show: stored => input.value = stored == null ? '' : written(stored),
});

function json(attributes) {
  const input = h('textarea', {class: 'mono', spellcheck: 'false', ...attributes});
  return plain(input, () => {
    try {
      return parse(input.value);
    } catch (error) {
      throw new Error(`This needs JSON. ${error.message}`);
    }
  }, stored => JSON.stringify(stored, null, 2));
}

function bytes(attributes) {
  const input = h('textarea', {class: 'mono', spellcheck: 'false', ...attributes});
  const file = h('input', {type: 'file', hidden: true, onchange() {
    const reader = Object.assign(new FileReader(), {onload: () => fillIn(input, reader.result.split(',').at(-1))});
    if (file.files.length) reader.readAsDataURL(file.files[0]);
  }});
  return plain(input, () => input.value.replace(/\s/g, ''), text, h('div', {class: 'bytes'}, input, file, button('File…', () => file.click())));
}

export function inputFor(column, stored, types, given) {
  if (column.target) {
    const link = picker(types.find(type => type.name === column.target), given);
    return {...link, show: (id, entity) => link.show(entity)};
  }
  const attributes = {autocomplete: 'off', placeholder: EXAMPLES[column.type.split(' ')[0]], ...given};
  if (constantsOf(column)) {
    const select = h('select', given, h('option', {value: ''}), constantsOf(column).map(each => h('option', {value: each}, each)));
    return plain(select, () => column.type === 'boolean' ? select.value === 'true' : select.value);
  }
  if (isStructured(column.type)) return json(attributes);
  if (column.type === 'bytes') return bytes(attributes);
  const input = h(/[\r\n]/.test(stored) || stored?.length > LONG_TEXT ? 'textarea' : 'input', attributes);
  return plain(input, () => column.type === 'string' ? input.value : wholeMoment(column.type, input.value.trim()));
}
