// The fields of a form. Each knows the stored value that it started from, so it can tell the user's changes from those of others.
import {button, h, replace} from './dom.js';
import {inputFor} from './inputs.js';
import {own, title, value} from './values.js';

let fields = 0;

const same = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

const caption = (column, required) =>
  [column.name, required && h('abbr', {class: 'required', title: 'Required'}, '*'), h('small', {}, column.target ?? (column.sealed ? 'one of' : column.type))];

function leaf(column, path, {stored, entity, required, placeholder, types}) {
  const id = `field-${++fields}`;
  const widget = inputFor(column, stored, types, {id, name: path, 'aria-required': required && 'true', ...(placeholder && {placeholder})});
  const {input} = widget;
  const note = h('div', {class: 'meanwhile'});
  // A blank field means null. Text and bytes can also be empty, and a box tells which is meant.
  const box = !placeholder && !column.target && /^(string|bytes)$/.test(column.type) && h('input', {type: 'checkbox'});
  const isNull = () => box && !required ? box.checked : input.value === '' && !box?.checked;
  const changed = () => isNull() ? base != null : base == null || widget.state() !== untouched;
  const shown = (each, reference) => reference ? title(reference) : value(each);
  let base;
  let untouched;

  function start(from, reference) {
    [base, entity] = [from, reference];
    widget.show(from, reference);
    untouched = widget.state();
    if (box) box.checked = required ? from === '' : from == null;
  }

  const blame = error => Object.assign(error, {reveal() {
    input.setAttribute('aria-invalid', 'true');
    input.focus();
    input.scrollIntoView({block: 'nearest'});
  }});

  start(stored, entity);
  input.addEventListener('input', () => {
    input.removeAttribute('aria-invalid');
    if (box) box.checked = !required && base == null && input.value === '';
  });
  return {
    nodes: [h('label', {for: id}, caption(column, required)), widget.node,
      box ? h('label', {class: 'checked'}, box, required ? 'empty' : 'null') : h('span'), note],
    changed,
    blame,
    async read(isNew) {
      try {
        if (isNull() && required && (isNew || changed())) throw new Error('This needs a value.');
        return !changed() ? base : isNull() ? null : await widget.read();
      } catch (error) {
        throw error.unanswered || error.signedOut ? error : blame(new Error(`${path}: ${error.message}`));
      }
    },
    rebase(theirs, reference) {
      if (same(theirs, base)) return;
      if (changed()) {
        [base, entity, untouched] = [theirs, reference, null];
        replace(note, 'Changed meanwhile to ', h('ins', {}, shown(theirs, reference)), ' ', button('Use that', () => {
          start(theirs, reference);
          replace(note);
        }, {class: 'quiet'}));
      } else {
        replace(note, 'Changed meanwhile from ', h('del', {}, shown(base, entity)));
        start(theirs, reference);
      }
    },
  };
}

/** An embedded value, with a field for each part. */
function group(column, path, {stored, required, isNew, isId, types}) {
  const part = (holder, name) => holder == null ? undefined : own(holder, name);
  const parts = column.fields.map(each => ({
    name: each.name,
    ...fieldFor(each, `${path}.${each.name}`, {stored: part(stored, each.name), required: isId || each.neverNull, isNew, isId, types}),
  }));
  const box = h('input', {type: 'checkbox', name: path, checked: stored == null && !(required && isNew)});
  const partsChanged = () => parts.some(each => each.changed());
  let base = stored;
  return {
    nodes: h('div', {class: 'group', role: 'group', 'aria-label': path},
      h('span', {class: 'caption'}, caption(column, required)), required ? h('span') : h('label', {class: 'checked'}, box, 'null'),
      h('div', {class: 'inner', oninput: () => box.checked = false}, parts.map(each => each.nodes))),
    changed: () => box.checked ? base != null : base == null || partsChanged(),
    blame: error => (parts.find(each => error.message.includes(`: ${each.name}: `)) ?? parts[0])?.blame(error) ?? error,
    async read(whole) {
      if (box.checked) return null;
      const entries = [];
      for (const each of parts) entries.push([each.name, await each.read(whole || base == null)]);
      const given = entries.filter(([, each]) => each != null);
      if (column.sealed && given.length !== 1) throw new Error(`${path}: Fill in one of its kinds, and leave the others null.`);
      return Object.fromEntries(given);
    },
    rebase(theirs) {
      const cleared = box.checked && base != null;
      const edited = !box.checked && partsChanged();
      parts.forEach(each => each.rebase(part(theirs, each.name)));
      box.checked = cleared || (theirs == null && !edited);
      base = theirs;
    },
  };
}

/**
 * Returns the `nodes` for an attribute. The field can tell whether it was `changed`, `read` its value, take the `blame` for an
 * error, and `rebase` itself on a value that someone else has stored.
 */
export const fieldFor = (column, path, settings) => (column.fields && !column.target ? group : leaf)(column, path, settings);
