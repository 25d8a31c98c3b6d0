// The form that inserts or changes an entity. It sends only what was changed, under the ETag of what was shown.
import {commit, parse} from './api.js';
import {dialog, h} from './dom.js';
import {go, to} from './route.js';
import {field, isStructured, own, text} from './values.js';

const FORMS = {
  date: '2030-01-31', time: '12:00:00', date_time: '2030-01-31T12:00:00', instant: '2030-01-31T12:00:00Z',
  offset_date_time: '2030-01-31T12:00:00+01:00', duration: 'PT1H30M', bytes: 'Base64',
};

/** Turns what was typed into the JSON form of an attribute's type. */
export function read({name, type}, typed) {
  if (!isStructured(type)) return type === 'boolean' ? typed === 'true' : typed;
  try {
    return parse(typed);
  } catch (error) {
    throw new Error(`${name} needs JSON: ${error.message}`);
  }
}

function control(attribute, stored, index, hint) {
  const options = attribute.constants ?? (attribute.type === 'boolean' && ['true', 'false']);
  const id = `field-${index}`;
  const input = options
    ? h('select', {id}, h('option', {value: ''}), options.map(option => h('option', {value: option}, option)))
    : isStructured(attribute.type) || /[\r\n]/.test(stored)
      ? h('textarea', {id, class: isStructured(attribute.type) && 'mono', spellcheck: 'false'})
      : h('input', {id, autocomplete: 'off', placeholder: hint ?? FORMS[attribute.type]});
  input.name = attribute.name;
  input.value = stored == null ? '' : isStructured(attribute.type) ? JSON.stringify(stored, null, 2) : text(stored);
  const initial = input.value;
  // An empty field means null, except for text and bytes, which can also be empty.
  const box = !hint && /^(string|bytes)$/.test(attribute.type) && h('input', {type: 'checkbox', checked: stored == null});
  if (box) input.addEventListener('input', () => box.checked = false);
  const isNull = () => box ? box.checked : input.value === '';
  return {
    name: field(attribute.name),
    nodes: [
      h('label', {for: id}, attribute.name, h('small', {}, attribute.target ? `${attribute.target} id` : attribute.type)),
      input,
      box ? h('label', {class: 'checked'}, box, 'null') : h('span'),
    ],
    changed: () => isNull() ? stored != null : stored == null || input.value !== initial,
    value: () => isNull() ? null : read(attribute, input.value),
  };
}

export function openEditor(type, entity) {
  const fields = type.attributes.filter(attribute => attribute.inRow && attribute.name !== type.version)
    .map((attribute, i) => control(attribute, entity && own(entity.values, field(attribute.name)), i));
  const id = !entity && control(type.id, null, 'id', 'Generated if left empty');
  dialog(entity ? `Edit ${entity.type} ${text(entity.id)}` : `New ${type.name}`,
    h('div', {class: 'fields'}, id && id.nodes, fields.map(each => each.nodes)), 'Save', () => {
      const values = Object.fromEntries(fields.filter(each => each.changed()).map(each => [each.name, each.value()]));
      return entity
        ? commit([{op: 'update', type: entity.type, id: entity.id, ifMatch: entity.etag, values}])
        : commit([{op: 'insert', type: type.name, id: id.value(), values}], ({results}) => go(to(['entities', type.key, results[0].key])));
    });
}
