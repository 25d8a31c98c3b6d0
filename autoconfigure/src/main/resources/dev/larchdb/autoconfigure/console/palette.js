// Goes to a section or a type by a few letters, to an entity by its label or by type and id, or to a commit by number.
import {dialog} from './dialog.js';
import {h} from './dom.js';
import {SECTIONS} from './keyboard.js';
import {search} from './picker.js';
import {go, to} from './route.js';
import {suggest} from './suggest.js';

const CHOICES = 10;
const TYPES_SEARCHED = 3;

const plain = name => name.toLowerCase().replace(/[\s_-]/g, '');

/** Returns what is called so, or by its English plural, and then what has the text in its name. */
function called(things, typed) {
  const word = plain(typed);
  const forms = [word, word.replace(/s$/, ''), word.replace(/es$/, ''), word.replace(/ies$/, 'y')];
  const isIt = thing => forms.includes(plain(thing.name));
  return things.filter(thing => isIt(thing) || plain(thing.name).includes(word))
    .sort((a, b) => word ? isIt(b) - isIt(a) || a.name.length - b.name.length : 0);
}

const entities = async (type, typed) =>
  (await search(type, typed)).map(choice => ({...choice, path: ['entities', choice.entity.typeKey, choice.entity.key]}));

/** The first words may name a type, and the rest one of its entities. If not, all of it is looked for in every type. */
async function entitiesNamed(types, typed) {
  for (const space of [...typed.matchAll(/\s+/g)].reverse()) {
    const candidates = called(types, typed.slice(0, space.index)).slice(0, TYPES_SEARCHED);
    const found = (await Promise.all(candidates.map(type => entities(type, typed.slice(space.index).trim())))).flat();
    if (found.length) return found;
  }
  return entities(null, typed);
}

async function choices(types, typed) {
  const places = called([
    ...types.map(type => ({name: type.name, detail: 'Entity type', path: ['entities', type.key]})),
    ...SECTIONS.map(({name, path}) => ({name, detail: 'Section', path})),
  ], typed);
  const commit = typed.match(/^(?:commit\s*)?(\d+)$/i)?.[1];
  if (commit) places.unshift({name: `Commit ${commit}`, detail: 'Commit', path: ['commits', commit]});
  const found = (places.length ? places : await entitiesNamed(types, typed)).slice(0, CHOICES);
  return Object.assign(found, {note: !found.length && 'Nothing has that name.'});
}

export function openPalette(types) {
  const input = h('input', {placeholder: 'A type, a name, a type and an id, or a commit', 'aria-label': 'Place'});
  const load = typed => choices(types, typed.trim());
  const {element} = dialog('Go to', suggest(input, {stays: true, first: true, load, accept}), 'Go', async () => {
    const [first] = await load(input.value);
    if (!first) throw new Error('Nothing has that name.');
    if (element.open) accept(first);
  });

  function accept({path}) {
    element.close();
    go(to(path));
  }
}
