// Installs the dependencies unless they already match the lock file, so that `npm start`, `npm test`
// and `npm pack` work from a bare clone and cost nothing the second time.
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');

/** @type {(file: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (file) => JSON.parse(readFileSync(join(root, file), 'utf8')).packages;

function isInstalled() {
  // npm writes this file last, so an interrupted install does not count.
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(join(root, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

if (!isInstalled()) {
  console.error('Installing dependencies. SQLite may need compiling, which takes a few minutes.');
  const { status } = spawnSync('npm ci --include=dev', { cwd: root, stdio: ['ignore', 2, 2], shell: true });
  process.exit(status ?? 1);
}
