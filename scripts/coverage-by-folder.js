// Prints the coverage that Jest has just measured, a row to a folder.
const { readFileSync } = require('node:fs');
const { dirname, join, relative } = require('node:path');

const root = join(__dirname, '..');
const MEASURES = /** @type {const} */ (['lines', 'branches', 'functions']);

/** @typedef {Record<(typeof MEASURES)[number], { covered: number, total: number }>} Coverage */

/** @type {{ total: Coverage } & Record<string, Coverage>} */
const { total, ...files } = JSON.parse(readFileSync(join(root, 'coverage/coverage-summary.json'), 'utf8'));

/**
 * @param {string} name
 * @param {Coverage[]} parts
 */
function rowOf(name, parts) {
  const shares = MEASURES.map((measure) => {
    const covered = parts.reduce((sum, part) => sum + part[measure].covered, 0);
    const all = parts.reduce((sum, part) => sum + part[measure].total, 0);
    // Rounded down, so that 100% means all.
    return all === 0 ? '-' : `${(Math.floor((1000 * covered) / all) / 10).toFixed(1)}%`;
  });
  return [name, ...shares];
}

/** @type {Map<string, Coverage[]>} */
const folders = new Map();
for (const [file, coverage] of Object.entries(files)) {
  const folder = relative(root, dirname(file));
  folders.set(folder, [...(folders.get(folder) ?? []), coverage]);
}

const names = [...folders.keys()].sort();
const rows = names.map((name) => rowOf(name, folders.get(name) ?? []));
const width = Math.max(...names.map((name) => name.length));
for (const [name = '', ...cells] of [['folder', ...MEASURES], ...rows, rowOf('all', [total])]) {
  console.log(name.padEnd(width) + cells.map((cell) => cell.padStart(11)).join(''));
}
console.log('\nEach line of each file is shown in coverage/index.html.');
