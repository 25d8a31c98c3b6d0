// Finds entities by their label or their id.
import {get} from './api.js';
import {h} from './dom.js';
import {fillIn, suggest} from './suggest.js';
import {address, text, title} from './values.js';

/** An entity without a label is told from others by its links and its first values, after `$type` and the id. */
const outline = ({links, values}) => [
  ...Object.values(links).map(title),
  ...Object.entries(values).slice(2).filter(([name, stored]) => !Object.hasOwn(links, name) && typeof stored !== 'object').map(([, stored]) => text(stored)),
].slice(0, 3).join(' · ');

/** Such an entity is shown as its type and its id, so that can be typed too. */
export const withoutType = (type, typed) =>
  type && !type.label.length && typed.toLowerCase().startsWith(`${type.name.toLowerCase()} `) ? typed.slice(type.name.length + 1) : typed;

/** Gives choices for `suggest`, of one type or, without one, of all. */
export async function search(type, typed) {
  const {matches, complete} = await get(['search'], {type: type?.name, q: withoutType(type, typed)});
  const choices = matches.map(entity => ({entity, name: title(entity), detail: entity.label == null ? outline(entity) : address(entity)}));
  const note = !complete ? 'There are too many to search them all. Type the start exactly, or an id.' : !matches.length && 'Nothing matches.';
  return Object.assign(choices, {note});
}

/** A field that stands for one entity: the one that was chosen, or else the only one that the text names exactly. */
export function picker(type, attributes, stays = false) {
  const input = h('input', {placeholder: type.label.length ? `Search by ${type.label.join(', ')} or id` : `${type.name} id`, ...attributes});
  let chosen = null;
  const current = () => chosen && input.value === chosen.text ? chosen.entity : null;
  const remember = entity => chosen = entity && {entity, text: title(entity).replace(/[\r\n]/g, '')};
  return {
    input,
    node: suggest(input, {stays, load: typed => search(type, current() ? '' : typed), accept: ({entity}) => fillIn(input, remember(entity).text)}),
    show: entity => input.value = remember(entity)?.text ?? '',
    state: () => JSON.stringify([input.value, current()?.id]),
    async read() {
      if (current()) return current().id;
      const exact = (await search(type, input.value)).filter(choice => choice.entity.exact);
      if (exact.length === 1) return exact[0].entity.id;
      throw new Error(`${exact.length ? 'More than one' : 'No'} ${type.name} is called “${input.value}”. Choose one from the list.`);
    },
  };
}
