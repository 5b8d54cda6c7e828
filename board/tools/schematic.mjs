// Reads the parts and nets of a KiCad schematic, so that the checks need no KiCad. It knows what these sheets use:
// wires, global labels and power symbols. It refuses the rest rather than miss a connection.
import { readFileSync } from 'node:fs';

export const BUILDS = ['reference', 'breakout'];
const UNSUPPORTED = ['label', 'hierarchical_label', 'bus', 'bus_entry'];

function parse(text) {
  const open = [[]];
  for (const [token, quoted] of text.matchAll(/"((?:[^"\\]|\\.)*)"|[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else if (token === ')') open.at(-2).push(open.pop());
    else open.at(-1).push(quoted ?? token);
  }
  return open[0][0];
}

const all = (node, tag) => node.filter((child) => Array.isArray(child) && child[0] === tag);
const one = (node, tag) => all(node, tag)[0]?.slice(1);
const property = (node, pattern) => all(node, 'property').find(([, name]) => pattern.test(name))?.[2];

/** Sets of points and net names that are joined. A name starts with `=`. */
class Connections {
  parents = new Map();

  root(key) {
    return this.parents.has(key) ? this.root(this.parents.get(key)) : key;
  }

  /** A name stays the root of its set. */
  join(a, b) {
    const [first, second] = [this.root(a), this.root(b)];
    if (first === second) return;
    if (first.startsWith('=') && second.startsWith('=')) throw new Error(`Nets ${first} and ${second} are joined`);
    if (first.startsWith('=')) this.parents.set(second, first);
    else this.parents.set(first, second);
  }
}

/** Where a placed symbol's pins fall on the sheet, whose y axis points down while a symbol's points up. */
function pinsOf(placed, definition) {
  const [x, y, degrees] = one(placed, 'at').map(Number);
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const mirror = one(placed, 'mirror')?.[0];
  const units = all(definition, 'symbol').filter(([, name]) =>
    ['0', one(placed, 'unit')[0]].includes(name.split('_').at(-2)),
  );
  return units
    .flatMap((unit) => all(unit, 'pin'))
    .map((pin) => {
      const [px, py] = one(pin, 'at').map(Number);
      const right = (px * cos - py * sin) * (mirror === 'y' ? -1 : 1);
      const up = (px * sin + py * cos) * (mirror === 'x' ? -1 : 1);
      return { number: one(pin, 'number')[0], name: one(pin, 'name')[0], at: [x + right, y - up] };
    });
}

function readSheet(url, parts, connections) {
  const sheet = parse(readFileSync(url, 'utf8'));
  const point = ([x, y]) => `${url}:${Math.round(x * 100)},${Math.round(y * 100)}`;
  const unsupported = UNSUPPORTED.find((tag) => one(sheet, tag));
  if (unsupported) throw new Error(`${url}: ${unsupported} is not supported. Use wires and global labels.`);
  for (const wire of all(sheet, 'wire')) connections.join(...one(wire, 'pts').map((xy) => point(xy.slice(1))));
  for (const label of all(sheet, 'global_label')) connections.join(`=${label[1]}`, point(one(label, 'at')));
  for (const placed of all(sheet, 'symbol')) {
    const [libraryId] = one(placed, 'lib_id');
    const definition = one(sheet, 'lib_symbols').find(([, name]) => name === libraryId);
    const pins = pinsOf(placed, definition).map(({ at, ...pin }) => ({ ...pin, point: point(at) }));
    const [reference, value, maker, partNumber] = [/^Reference$/, /^Value$/, /^Manufacturer$/, /^MPN$/].map((name) =>
      property(placed, name),
    );
    if (reference.startsWith('#PWR')) connections.join(`=${value}`, pins[0].point);
    if (reference.startsWith('#')) continue;
    if (!parts.has(reference))
      parts.set(reference, { reference, symbol: libraryId.split(':')[1], value, maker, partNumber, pins: [] });
    parts.get(reference).pins.push(...pins);
  }
  for (const child of all(sheet, 'sheet'))
    readSheet(new URL(property(child, /^Sheet ?file$/), url), parts, connections);
}

export const schematicUrl = (build) => new URL(`../${build}/${build}.kicad_sch`, import.meta.url);

/** Every part of a build, each pin with its `net`. A net without a label is called `n` and a number. */
export function readParts(build) {
  const parts = new Map();
  const connections = new Connections();
  readSheet(schematicUrl(build), parts, connections);
  const unnamed = new Map();
  const netAt = (point) => {
    const root = connections.root(point);
    if (root.startsWith('=')) return root.slice(1);
    if (!unnamed.has(root)) unnamed.set(root, `n${unnamed.size}`);
    return unnamed.get(root);
  };
  return [...parts.values()].map((part) => ({
    ...part,
    pins: part.pins.map(({ point, ...pin }) => ({ ...pin, net: netAt(point) })),
  }));
}

/** The net on a part's pin, given its name or number. */
export const netOn = (part, pin) => part.pins.find(({ name, number }) => name === pin || number === String(pin))?.net;

/** Ohms or farads from a value such as `4.7k` or `10u 63V`. */
export function quantityOf({ value }) {
  const [, digits, prefix] = /^([\d.]+)([pnuk]?)/.exec(value);
  return Number(digits) * { p: 1e-12, n: 1e-9, u: 1e-6, '': 1, k: 1e3 }[prefix];
}
