// Checks the package as a user gets it. Run with no argument, it packs this checkout and installs the tarball in a
// temporary directory. Given a directory in which seisan is installed already, it checks that.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { createRequire, isBuiltin } = require('node:module');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { URL } = require('node:url');

const root = join(__dirname, '..');
const LIMIT_MS = 300_000;

/**
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
function run(cwd, command, ...args) {
  return execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 2],
    timeout: LIMIT_MS,
  });
}

/** @param {string} project */
function installTarball(project) {
  const tarball = run(root, 'npm', 'pack', '--silent', '--pack-destination', project).trim();
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', '--ignore-scripts', '--prefer-offline', `./${tarball}`);
  // Compiling SQLite again would take minutes, and show nothing about this package.
  const binary = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
  cpSync(join(root, binary), join(project, binary));
}

/**
 * What is imported but not declared may be there all the same, by way of another package.
 * @param {string} installed
 */
function checkContents(installed) {
  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const files = readdirSync(join(installed, 'dist'), { recursive: true, encoding: 'utf8' });
  assert.deepEqual(
    files.filter((file) => /\.spec\.|\.map$|(?<!\.d)\.tsx?$/.test(file)),
    [],
    'Needless files',
  );
  const imported = files
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => [
      ...readFileSync(join(installed, 'dist', file), 'utf8').matchAll(
        /\brequire\(["']((?:@[\w-]+\/)?\w[^/"']*)/g,
      ),
    ])
    .map(([, name = '']) => name);
  assert.ok(imported.includes('better-sqlite3'), 'No imports were found');
  assert.deepEqual(
    [...new Set(imported)].filter((name) => !isBuiltin(name) && !(name in dependencies)),
    [],
    'Imports that are not dependencies',
  );
}

/** @param {string} project */
function checkTypes(project) {
  const source = `import { SeisanClient } from 'seisan/client';
    const client = new SeisanClient({ url: '', token: '' });
    export const lots: Promise<number> = client.all('positions').then((items) => items[0].long);
    // @ts-expect-error: there is no such command
    void client.send('print-money', {});`;
  writeFileSync(join(project, 'types.ts'), source);
  // The second finds types as older projects do, without reading `exports`.
  for (const modules of ['node16', 'commonjs']) {
    const options = ['--noEmit', '--strict', '--target', 'es2022', '--module', modules];
    execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...options, 'types.ts'], {
      cwd: project,
      stdio: 'inherit',
    });
  }
}

/**
 * @param {import('node:child_process').ChildProcessWithoutNullStreams} server
 * @returns {Promise<string>}
 */
function urlOf(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (chunk) => {
      const url = /"url":"([^"]+)"/.exec((log += chunk))?.[1];
      if (url) resolve(url);
    });
    server.on('close', () => reject(new Error(`seisan serve ended: ${log}`)));
  });
}

/**
 * @param {string | URL} url
 * @param {Record<string, string>} [headers]
 */
async function textAt(url, headers) {
  const reply = await fetch(url, { headers, redirect: 'manual' });
  assert.equal(reply.status, 200, `${url} answered ${reply.status}`);
  return reply.text();
}

/**
 * @param {string} url
 * @param {string} script
 */
async function checkPage(url, script) {
  const assets = [...(await textAt(url)).matchAll(/<(?:script|link) [^>]*(?:src|href)=["']([^"']+)/g)].map(
    ([, path = '']) => path,
  );
  assert.ok(
    assets.some((path) => path.endsWith(script)),
    `${url} does not load ${script}`,
  );
  for (const path of assets) await textAt(new URL(path, url));
}

/**
 * The lists, the verification and the message each come from a thread with a file of its own.
 * @param {string} project
 * @param {string} url
 * @param {string} token
 */
async function checkServer(project, url, token) {
  await checkPage(`${url}/`, 'console.js');
  await checkPage(`${url}/docs`, 'swagger-ui-bundle.js');
  const { SeisanClient } = createRequire(join(project, 'package.json'))('seisan/client');
  const client = new SeisanClient({ url, token });
  assert.ok('/v1/positions' in (await client.describe()).paths);
  assert.ok((await client.all('positions')).length > 0, 'The demo left no positions');
  assert.equal((await client.get('verification')).ok, true);
  assert.match(
    await textAt(`${url}/v1/messages/secl.005?participant=ALPHA`, { authorization: `Bearer ${token}` }),
    /<MrgnRpt>/,
  );
}

/**
 * @param {string} project
 * @param {string} data
 */
async function check(project, data) {
  checkContents(join(project, 'node_modules/seisan'));
  checkTypes(project);
  const seisan = join(project, 'node_modules/.bin/seisan');
  const story = run(project, seisan, 'demo', '--data', data);
  assert.match(story, /The default of ICARUS is resolved/);
  const server = spawn(seisan, ['serve', '--data', data, '--port', '0'], { cwd: project, timeout: LIMIT_MS });
  const closed = once(server, 'close');
  try {
    await checkServer(project, await urlOf(server), /operator token is (\S+)/.exec(story)?.[1] ?? '');
  } finally {
    server.kill();
    await closed;
  }
  assert.equal(server.exitCode, 0);
}

/** @param {string} [given] */
async function main(given) {
  const scratch = mkdtempSync(join(tmpdir(), 'seisan-package-'));
  try {
    if (given === undefined) installTarball(scratch);
    await check(given === undefined ? scratch : resolve(given), join(scratch, 'ledger'));
    console.log('The installed package runs the demo, serves the console and exports its client.');
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

void main(process.argv[2]);
