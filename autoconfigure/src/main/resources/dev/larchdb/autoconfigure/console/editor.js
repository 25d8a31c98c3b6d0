// The form that inserts or changes an entity. It sends only what was changed, under the ETag of what was shown.
import {get} from './api.js';
import {h, replace} from './dom.js';
import {fieldFor} from './fields.js';
import {go, to} from './route.js';
import {saveDialog} from './saving.js';
import {address, field, own, text} from './values.js';

const GENERATED = /^(byte|short|int|long|uuid|string)$/;

const caveat = () => h('p', {class: 'muted'},
  h('span', {class: 'required'}, '*'), ' is required. The application’s validation, callbacks and auditing do not run here.');

const editable = type => type.attributes.filter(attribute => attribute.inRow && attribute.name !== type.version);

const fieldOf = (types, attribute, entity) => ({
  name: attribute.name,
  ...fieldFor(attribute, attribute.name, {
    types,
    stored: entity && own(entity.values, field(attribute.name)),
    entity: entity && own(entity.links, attribute.name),
    required: attribute.required || attribute.neverNull,
    isNew: !entity,
  }),
});

async function valuesOf(fields, isNew) {
  const entries = [];
  for (const each of fields) if (isNew || each.changed()) entries.push([field(each.name), await each.read(isNew)]);
  return Object.fromEntries(entries);
}

const blamed = (fields, error) => fields.find(each => [each.name, field(each.name)].includes(error.field))?.blame(error) ?? error;

export function editEntity(types, shown) {
  let entity = shown;
  const type = types.find(each => each.name === entity.type);
  const fields = editable(type).map(attribute => fieldOf(types, attribute, entity));
  const version = h('span', {class: 'muted'});
  const showVersion = () => replace(version, `${text(own(entity.values, field(type.version)) ?? 0)}, raised by each change`);

  /** Takes in what another has stored, so that the user sees both edits and can save on top of it. */
  async function merge() {
    try {
      entity = await get(['entities', entity.typeKey, entity.key]);
    } catch (error) {
      return error.status === 404 ? new Error(`Nothing was saved, because someone has deleted ${address(entity)}.`) : error;
    }
    fields.forEach(each => each.rebase(own(entity.values, field(each.name)), own(entity.links, each.name)));
    if (type.version) showVersion();
    return Object.assign(new Error(`${address(entity)} has changed since you opened it, so nothing was saved. The other edit is marked above. Save again to add yours.`),
      {reveal: () => document.querySelector('dialog .meanwhile:not(:empty)')?.scrollIntoView({block: 'nearest'})});
  }

  if (type.version) showVersion();
  saveDialog({
    title: `Edit ${address(entity)}`,
    body: [caveat(), h('div', {class: 'fields'}, fields.map(each => each.nodes), type.version && [h('span', {class: 'caption'}, type.version), version])],
    request: async () => ({operations: [{op: 'update', type: entity.type, id: entity.id, ifMatch: entity.etag, values: await valuesOf(fields, false)}]}),
    refused: error => error.code === 'stale' ? merge() : blamed(fields, error),
  });
}

/** Returns a type and its subtypes, as far as the application can make objects of them. */
export const insertable = (types, type) =>
  [type.abstract ? [] : type, ...types.filter(each => each.parent === type.name).map(each => insertable(types, each))].flat();

export function newEntity(types, asked) {
  const choices = insertable(types, asked);
  const generated = GENERATED.test(asked.id.type);
  const id = {
    name: asked.id.name,
    ...fieldFor(asked.id, asked.id.name, {types, required: !generated, isNew: true, isId: true, placeholder: generated && 'Generated if left empty'}),
  };
  const select = h('select', {id: 'subtype', name: '$type', onchange: show}, choices.map(each => h('option', {}, each.name)));
  const chooser = (choices.length > 1 || asked.abstract) && [h('label', {for: select.id}, 'Type'), select, h('span')];
  const rest = h('div', {class: 'group'});
  const made = new Map();
  let type;
  let fields;

  /** Keeps the fields that the types have in common, with what was typed in them. */
  function show() {
    type = choices[select.selectedIndex];
    fields = editable(type).map(attribute => {
      const key = JSON.stringify({...attribute, inherited: null});
      return made.get(key) ?? made.set(key, fieldOf(types, attribute)).get(key);
    });
    replace(rest, fields.map(each => each.nodes));
  }

  show();
  saveDialog({
    title: `New ${asked.name}`,
    body: [caveat(), h('div', {class: 'fields'}, chooser, id.nodes, rest)],
    request: async () => ({operations: [{
      op: 'insert', type: type.name, id: await id.read(true),
      values: {...await valuesOf(fields, true), ...(type.version && {[field(type.version)]: type.firstVersion})},
    }]}),
    refused: error => error.field === 'id' && !fields.some(each => each.name === 'id') ? id.blame(error) : blamed([id, ...fields], error),
    done: ({results: [{typeKey, key}]}) => go(to(['entities', typeKey, key])),
  });
}
