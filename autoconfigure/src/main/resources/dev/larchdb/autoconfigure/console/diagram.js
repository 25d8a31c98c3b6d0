// Draws the linked types in columns, so that links point to the right wherever no cycle prevents it.
import {svg} from './dom.js';
import {to} from './route.js';
import {count} from './values.js';

const WIDTH = 184;
const GUTTER = 60;
const HEAD = 34;
const ROW = 21;
const GAP = 20;
const MARGIN = 6;

const portAt = index => HEAD + ROW * (index + 0.5) + 3;

function graph(types) {
  const nodes = new Map(types.map(type => [type.name, {type, ports: [], neighbours: []}]));
  const edges = [];
  for (const from of nodes.values()) {
    const add = (name, target, kind) => {
      edges.push({from, to: nodes.get(target), kind, name, port: portAt(from.ports.length)});
      from.ports.push(edges.at(-1));
    };
    if (from.type.parent) add(`extends ${from.type.parent}`, from.type.parent, 'parent');
    for (const attribute of from.type.attributes) {
      if (attribute.target && !attribute.inherited) add(attribute.name, attribute.target, attribute.many ? 'many' : 'one');
    }
    from.height = HEAD + (from.ports.length ? ROW * from.ports.length + 7 : 0);
  }
  const linked = new Set(edges.flatMap(edge => [edge.from, edge.to]));
  return {nodes: [...nodes.values()].filter(node => linked.has(node)), edges};
}

/** Gives each node a column, and marks as `back` the edges that close a cycle. */
function rank(nodes, edges) {
  const state = new Map();
  const finished = [];
  const leaving = node => edges.filter(edge => edge.from === node && !edge.back);
  const visit = node => {
    state.set(node, 'open');
    for (const edge of leaving(node)) {
      if (state.get(edge.to) === 'open') edge.back = true;
      else if (!state.has(edge.to)) visit(edge.to);
    }
    state.set(node, 'done');
    finished.push(node);
  };
  for (const node of nodes) {
    node.column = 0;
    if (!state.has(node)) visit(node);
  }
  for (const node of [...finished].reverse()) {
    for (const edge of leaving(node)) edge.to.column = Math.max(edge.to.column, node.column + 1);
  }
  for (const node of finished) {
    if (leaving(node).length) node.column = Math.min(...leaving(node).map(edge => edge.to.column)) - 1;
  }
}

/** Fills the columns, with a lane in each that an edge must cross, so that no edge runs behind a card. */
function arrange(nodes, edges) {
  const columns = Array.from({length: Math.max(...nodes.map(node => node.column)) + 1}, () => []);
  nodes.forEach(node => columns[node.column].push(node));
  for (const edge of edges.filter(each => each.from !== each.to)) {
    const step = edge.back ? -1 : 1;
    edge.lanes = [];
    for (let column = edge.from.column + step; column !== edge.to.column; column += step) {
      edge.lanes.push({column, height: 0, neighbours: []});
      columns[column].push(edge.lanes.at(-1));
    }
    const stops = [[edge.from, edge.port], ...edge.lanes.map(lane => [lane, 0]), [edge.to, HEAD / 2]];
    for (let i = 1; i < stops.length; i++) {
      const [[a, atA], [b, atB]] = [stops[i - 1], stops[i]];
      a.neighbours.push(() => b.y + atB - atA);
      b.neighbours.push(() => a.y + atA - atB);
    }
  }
  columns.flat().forEach((node, i) => Object.assign(node, {y: i, x: MARGIN + node.column * (WIDTH + GUTTER)}));
  for (let round = 0; round < 24; round++) (round % 2 ? [...columns].reverse() : columns).forEach(settle);
  const top = Math.min(...columns.flat().map(node => node.y));
  columns.flat().forEach(node => node.y = Math.round(node.y - top + MARGIN));
  return {width: columns.length * (WIDTH + GUTTER) - GUTTER + 2 * MARGIN, height: Math.max(...columns.flat().map(node => node.y + node.height)) + MARGIN};
}

/** Moves each node level with its neighbours, as far as the others in its column allow. */
function settle(column) {
  const mean = numbers => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
  column.forEach(node => node.wish = node.neighbours.length ? mean(node.neighbours.map(level => level())) : 0);
  column.sort((a, b) => a.wish + a.height / 2 - b.wish - b.height / 2);
  let bottom = -Infinity;
  for (const node of column) {
    node.y = Math.max(node.wish, bottom + GAP);
    bottom = node.y + node.height;
  }
  const drift = mean(column.map(node => node.y - node.wish));
  column.forEach(node => node.y -= drift);
}

/** Lists a node's links in the order of where they lead, so that they do not cross on their way out. */
function untangle(node) {
  const level = edge => (edge.lanes?.[0] ?? edge.to).y;
  node.ports.sort((a, b) => level(a) - level(b)).forEach((edge, i) => edge.port = portAt(i));
}

function path({from, to: target, port, back, lanes}) {
  let [x, y] = [from.x + WIDTH, from.y + port];
  const end = target.y + HEAD / 2;
  if (from === target) return `M${x} ${y}C${x + 34} ${y} ${x + 34} ${end} ${x + 1} ${end}`;
  const [near, far] = back ? [WIDTH, 0] : [0, WIDTH];
  x = from.x + far;
  let steps = `M${x} ${y}`;
  const curve = (toX, toY) => `C${(x + toX) / 2} ${y} ${(x + toX) / 2} ${toY} ${toX} ${toY}`;
  for (const lane of lanes) {
    steps += `${curve(lane.x + near, lane.y)}H${lane.x + far}`;
    [x, y] = [lane.x + far, lane.y];
  }
  return steps + curve(target.x + near, end);
}

const shortened = (name, room) => name.length > room ? `${name.slice(0, room - 1)}…` : name;

function box(node, edges) {
  const light = on => () => edges.forEach(edge => edge.line.classList.toggle('lit', on && [edge.from, edge.to].includes(node)));
  const total = count(node.type.count);
  return svg('a', {
    href: to(['entities', node.type.key]), transform: `translate(${node.x} ${node.y})`,
    onpointerenter: light(true), onpointerleave: light(false), onfocus: light(true), onblur: light(false),
  },
    svg('title', {}, node.type.name),
    svg('rect', {width: WIDTH, height: node.height, rx: 8}),
    svg('text', {class: 'name', x: 12, y: 21.5}, shortened(node.type.name, 21 - total.length)),
    svg('text', {class: 'count', x: WIDTH - 12, y: 21.5, 'text-anchor': 'end'}, total),
    node.ports.length > 0 && svg('line', {x1: 1, x2: WIDTH - 1, y1: HEAD, y2: HEAD}),
    node.ports.map(({name}, i) => svg('text', {x: 12, y: HEAD + ROW * i + 17.5}, shortened(name, 24))));
}

/** Returns the picture, or null if nothing is linked. */
export function diagram(types) {
  const {nodes, edges} = graph(types);
  if (!nodes.length) return null;
  rank(nodes, edges);
  const {width, height} = arrange(nodes, edges);
  nodes.forEach(untangle);
  edges.forEach(edge => edge.line = svg('path', {class: `edge ${edge.kind}`, d: path(edge), 'marker-end': 'url(#arrow)'}));
  const loops = edges.some(edge => edge.from === edge.to && edge.from.x + WIDTH + MARGIN === width) ? 26 : 0;
  const picture = svg('svg', {width: width + loops, viewBox: `0 0 ${width + loops} ${height}`, role: 'group', 'aria-label': 'Entity types and their links'},
    svg('marker', {id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', orient: 'auto'},
      svg('path', {d: 'M0 0 8 4 0 8z'})),
    edges.map(edge => edge.line),
    nodes.map(node => box(node, edges)));
  // It shrinks to fit only while it stays legible, and scrolls from there on.
  picture.style.minWidth = `${0.72 * width}px`;
  return picture;
}
