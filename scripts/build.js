// Brings dist up to date, doing again only what a changed source affects. npm runs this as `prepare`: after installing a
// clone's dependencies, before packing, and twice over in an install from git. So it never installs anything itself.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { join, sep } = require('node:path');

const root = join(__dirname, '..');
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json'];
const CLIENT_TYPES = 'libs/typed-client/src/routes.d.ts';
/** Holds the hash of each source from which dist was built. */
const RECORD = 'dist/.sources';

/** @typedef {Record<string, string>} Hashes By path from the project's root. */

/** @param {string} file */
const exists = (file) => existsSync(join(root, file));
/** @param {string} file */
const isSetting = (file) => SETTINGS.includes(file) || /^scripts\/(build|swc)/.test(file);
/** @param {string} file */
const isServerSource = (file) => file.endsWith('.ts') && !/^(apps\/console|libs\/typed-client)\//.test(file);

/** @param {string} folder */
function filesUnder(folder) {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((file) => statSync(join(root, file)).isFile());
}

/** @returns {Hashes} */
function presentSources() {
  return Object.fromEntries(
    [...SETTINGS, ...filesUnder('scripts').filter(isSetting), ...['apps', 'libs'].flatMap(filesUnder)]
      .filter((file) => file !== CLIENT_TYPES && !file.endsWith('.spec.ts'))
      .map((file) => [
        file,
        createHash('sha256')
          .update(readFileSync(join(root, file)))
          .digest('hex'),
      ]),
  );
}

/** @returns {Hashes} Empty if the record is missing or unreadable. */
function builtSources() {
  try {
    return JSON.parse(readFileSync(join(root, RECORD), 'utf8'));
  } catch {
    return {};
  }
}

/**
 * Its output goes to standard error, since `npm pack` prints the tarball's name on the other.
 * @param {string} script
 */
function run(script) {
  const { status } = spawnSync(process.execPath, [script], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function build() {
  const [built, sources] = [builtSources(), presentSources()];
  const changed = Object.keys({ ...built, ...sources }).filter((file) => built[file] !== sources[file]);
  if (changed.length === 0 && exists(CLIENT_TYPES)) return;

  const isAfresh = changed.some(isSetting);
  if (isAfresh) {
    rmSync(join(root, 'dist'), { recursive: true, force: true });
  } else {
    // If this build fails half way, the next must do these again, even if they have been changed back.
    const inDoubt = Object.fromEntries(changed.map((file) => [file, 'in doubt']));
    writeFileSync(join(root, RECORD), JSON.stringify({ ...built, ...inDoubt }));
  }

  const { bundleThreads, compile, discard } = require('./build-server');
  for (const file of (isAfresh ? Object.keys(sources) : changed).filter(isServerSource)) {
    if (file in sources) compile(file);
    else discard(file);
  }
  require('./build-shapes').buildShapes(sources);
  bundleThreads();
  run('scripts/build-client.js');
  run('scripts/build-console.js');
  writeFileSync(join(root, RECORD), JSON.stringify(sources));
}

if (exists('node_modules/@swc/core')) {
  build();
} else {
  console.error('Seisan was not built: its development dependencies are not installed.');
  // That is what `npm ci --omit=dev` asked for. Anywhere else it would make a package with no code in it.
  process.exitCode = process.env.NODE_ENV === 'production' ? 0 : 1;
}
