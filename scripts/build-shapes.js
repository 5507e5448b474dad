// Writes dist/shapes.json: for the writer's state and for each read model, a hash of just the code that makes it. A
// release then rebuilds only what it would have made differently, and nobody has a version number to forget.
const { createHash } = require('node:crypto');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join, posix } = require('node:path');

/** @typedef {import('./build-outlines').Outline} Outline */
/** @typedef {import('./build-outlines').Code} Code */
/** @typedef {readonly [file: string, name: string]} Place The name `*` is the whole module. */
/** @typedef {readonly [file: string, code: Code]} Root */

const root = join(__dirname, '..');
const LISTS = 'libs/read-models/src/lists/index.ts';

/** @type {Record<'state' | 'core', Place[]>} Where the events are folded in. */
const ENTRIES = {
  state: [
    ['libs/kernel/src/definitions/rulebook.ts', 'evolve'],
    ['libs/clearing/src/house/fees/meter.ts', 'withMeters'],
    ['libs/engine/src/writer-index.ts', 'WriterIndex'],
  ],
  core: [
    ['libs/read-models/src/projector.ts', 'Projector'],
    ['libs/read-models/src/tables/shapes.ts', 'SHAPES_SCHEMA'],
    ['libs/read-models/src/tables/statements.ts', 'STATEMENTS_SCHEMA'],
    ['libs/read-models/src/tables/streams.ts', 'STREAMS_SCHEMA'],
  ],
};

/** These only gather definitions, each of which is a root of its own. */
const GATHERERS = [
  'libs/clearing/src/rulebook.ts',
  'libs/read-models/src/catalogue.ts',
  'libs/read-models/src/upgrade.ts',
];

/** @param {Iterable<string>} parts */
const hashOf = (parts) =>
  createHash('sha256')
    .update([...parts].sort().join('\n'))
    .digest('hex')
    .slice(0, 32);

class Sources {
  /** @param {Record<string, Outline>} outlines By path. @param {(name: string) => string} versionOf A package's. */
  constructor(outlines, versionOf) {
    this.outlines = outlines;
    this.versionOf = versionOf;
    /** @type {Map<string, Map<string, Place>>} */
    this.exported = new Map();
  }

  /** A package stands as its name and version. @param {string} file @param {string} from */
  moduleAt(file, from) {
    if (from === '') return file;
    if (from.startsWith('@seisan/')) return `libs/${from.slice('@seisan/'.length)}/src/index.ts`;
    if (!from.startsWith('.')) return `${from}@${this.versionOf(from)}`;
    const path = posix.join(posix.dirname(file), from);
    return `${path}.ts` in this.outlines ? `${path}.ts` : `${path}/index.ts`;
  }

  /** @param {string} file @param {readonly [string, string]} link @returns {Place | undefined} */
  follow(file, [from, name]) {
    const module = this.moduleAt(file, from);
    if (name === '*' || !(module in this.outlines)) return [module, '*'];
    return from === '' ? this.named(file, name) : this.exportsOf(module).get(name);
  }

  /** @param {string} file @returns {Map<string, Place>} */
  exportsOf(file) {
    let places = this.exported.get(file);
    if (places) return places;
    const { declarations = {}, exports = {}, exportsAllOf = [] } = this.outlines[file] ?? {};
    places = new Map(exportsAllOf.flatMap((from) => [...this.exportsOf(this.moduleAt(file, from))]));
    for (const [name, { isExported }] of Object.entries(declarations))
      if (isExported) places.set(name, [file, name]);
    for (const [name, link] of Object.entries(exports)) {
      const place = this.follow(file, link);
      if (place) places.set(name, place);
    }
    this.exported.set(file, places);
    return places;
  }

  /** Nothing for a local, a global or a type. @param {string} file @param {string} use @returns {Place | undefined} */
  named(file, use) {
    const [name = '', member] = use.split('.');
    const { declarations = {}, imports = {} } = this.outlines[file] ?? {};
    if (Object.hasOwn(declarations, name)) return [file, name];
    const link = Object.hasOwn(imports, name) ? imports[name] : undefined;
    const place = link && this.follow(file, link);
    return place?.[1] === '*' && member && place[0] in this.outlines
      ? this.exportsOf(place[0]).get(member)
      : place;
  }

  /** The declarations that use one, however indirectly. @param {Place} place @returns {Root[]} */
  usersOf(place) {
    /** @type {Map<string, Root>} */
    const users = new Map();
    const keys = new Set([place.join()]);
    for (let size = 0; size < keys.size;) {
      size = keys.size;
      for (const [file, { declarations }] of Object.entries(this.outlines)) {
        for (const [name, code] of GATHERERS.includes(file) ? [] : Object.entries(declarations)) {
          if (!code.uses.some((use) => keys.has(this.named(file, use)?.join() ?? ''))) continue;
          users.set(`${file},${name}`, [file, code]);
          if (code.isFunction) keys.add(`${file},${name}`);
        }
      }
    }
    return [...users.values()];
  }

  /** Where code lies does not count, so moving it rebuilds nothing. @param {Root[]} roots @param {Place[]} places */
  shapeOf(roots, places = []) {
    const hashes = new Set();
    const visited = new Set();
    /** @param {Root} code */
    const take = ([file, { hash, uses }]) => {
      hashes.add(hash);
      for (const place of uses.map((use) => this.named(file, use))) if (place) visit(place);
    };
    /** @param {Place} place */
    const visit = ([file, name]) => {
      if (visited.has(`${file} ${name}`) || GATHERERS.includes(file)) return;
      visited.add(`${file} ${name}`);
      const outline = this.outlines[file];
      const declaration = outline?.declarations[name];
      if (!outline) hashes.add(file);
      else if (name === '*') this.exportsOf(file).forEach(visit);
      else if (!declaration) throw new Error(`${file} does not declare ${name}.`);
      else {
        take([file, declaration.event ?? declaration]);
        for (const statement of outline.statements) take([file, statement]);
        // A variable holds whatever is put there, so all that could do so counts.
        if (declaration.isVariable) this.everything().forEach((hash) => hashes.add(hash));
      }
    };
    roots.forEach(take);
    places.forEach(visit);
    return hashOf(hashes);
  }

  everything() {
    return Object.values(this.outlines).flatMap(({ declarations, statements }) =>
      [...Object.values(declarations), ...statements].map(({ hash }) => hash),
    );
  }
}

/** @param {Record<string, Outline>} outlines @param {(name: string) => string} versionOf */
function shapesOf(outlines, versionOf) {
  const sources = new Sources(outlines, versionOf);
  /** @type {Map<string, Root[]>} */
  const roots = new Map();
  for (const [file, outline] of Object.entries(outlines)) {
    for (const { of, code, within } of outline.roots) {
      const part = of.startsWith('view ') ? (sources.named(file, of.slice(5))?.join() ?? 'core') : of;
      const found = [/** @type {Root} */ ([file, code]), ...(within ? sources.usersOf([file, within]) : [])];
      roots.set(part, [...(roots.get(part) ?? []), ...found]);
    }
  }
  const events = [...roots].filter(([part]) => part.startsWith('event '));
  const lists = [...sources.exportsOf(LISTS)];
  return {
    state: sources.shapeOf(roots.get('state') ?? [], ENTRIES.state),
    core: sources.shapeOf(roots.get('core') ?? [], ENTRIES.core),
    events: Object.fromEntries(events.map(([part, code]) => [part.slice(6), sources.shapeOf(code)]).sort()),
    lists: Object.fromEntries(
      lists.map(([name, place]) => [name, sources.shapeOf(roots.get(place.join()) ?? [], [place])]).sort(),
    ),
  };
}

/** @param {Record<string, string>} hashes Of each source, by its path. Only those that have changed are parsed. */
function buildShapes(hashes) {
  const cacheFile = join(root, 'dist/.outlines');
  /** @type {Record<string, Outline>} */
  const cached = existsSync(cacheFile) ? JSON.parse(readFileSync(cacheFile, 'utf8')) : {};
  const files = Object.entries(hashes).filter(([file]) => /^libs\/.*\.ts$/.test(file));
  /** @param {string} file @param {string} hash */
  const outlineOf = (file, hash) =>
    (cached[hash] ??= require('./build-outlines').outlineOf(readFileSync(join(root, file), 'utf8')));
  const outlines = Object.fromEntries(files.map(([file, hash]) => [file, outlineOf(file, hash)]));
  writeFileSync(cacheFile, JSON.stringify(Object.fromEntries(files.map(([, hash]) => [hash, cached[hash]]))));

  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const shapes = shapesOf(outlines, (name) => packages[`node_modules/${name}`]?.version ?? '');
  writeFileSync(join(root, 'dist/shapes.json'), JSON.stringify(shapes, null, 2));
}

module.exports = { buildShapes, shapesOf };
