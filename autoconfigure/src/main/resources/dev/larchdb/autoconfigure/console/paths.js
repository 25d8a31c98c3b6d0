// The paths that lead from a type through its links and embedded values. One that ends in a link stands for the label there.
const LABEL = '.$label';
const MOST_PATHS = 3000;
const LINKS_OFFERED = 2;

const typeNamed = (types, name) => types.find(each => each.name === name);

function stepsFrom(types, column) {
  if (!column.target) return column.fields ?? [];
  const type = typeNamed(types, column.target);
  const inverses = type.inverses.filter(each => each.name).map(each => ({
    ...each, type: typeNamed(types, each.target).id.type,
    many: !typeNamed(types, each.target).attributes.find(attribute => attribute.name === each.attribute).exclusive,
  }));
  return [type.id, ...type.attributes.filter(attribute => !attribute.largeObject), ...inverses];
}

/** Returns the column at the end of a path, or undefined. A name may itself have dots. */
export function columnAt(types, type, path) {
  const walk = (column, rest) => stepsFrom(types, column).find(step => step.name === rest)
    ?? stepsFrom(types, column).filter(step => rest.startsWith(`${step.name}.`)).map(step => walk(step, rest.slice(step.name.length + 1))).find(Boolean);
  return walk({target: type.name}, path);
}

/** Returns the paths that have the typed text in them, shortest first. Beyond two links, only those that continue it. */
export function pathsLike(types, type, typed) {
  const below = from => stepsFrom(types, from.column).map(column =>
    ({column, path: from.path + column.name, links: from.links + (column.target ? 1 : 0)}));
  const found = below({column: {target: type.name}, path: '', links: 0});
  for (let i = 0; typed && i < found.length && found.length < MOST_PATHS; i++) {
    const {column, path, links} = found[i];
    if (typed.startsWith(`${path}.`) || (links <= LINKS_OFFERED && !(column.many && links > 1))) found.push(...below({column, path: `${path}.`, links}));
  }
  const place = each => each.path.toLowerCase().indexOf(typed.toLowerCase());
  return found.filter(each => place(each) >= 0).sort((a, b) => Math.sign(place(a)) - Math.sign(place(b)));
}

/** Returns the path that the API takes for one that is shown. */
export const asked = (types, type, path) => columnAt(types, type, path)?.target ? path + LABEL : path;

/** Returns the path to show for one of the API, in which a link by itself means the id. */
export function shown(types, type, path) {
  if (path.endsWith(LABEL)) return path.slice(0, -LABEL.length);
  const target = columnAt(types, type, path)?.target;
  return target ? `${path}.${typeNamed(types, target).id.name}` : path;
}
