// Compiles the libraries, the API and the CLI into dist, one file from each source.
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative } = require('node:path');
const { transformFileSync } = require('@swc/core');
const { buildSync } = require('esbuild');
const { compilerOptions } = require('../tsconfig.json');
const { jsc } = require('./swc-settings');

const root = join(__dirname, '..');

/** @param {string} source From the project's root. */
const outputOf = (source) => join(root, 'dist', source.replace(/\.ts$/, '.js'));

/**
 * A re-export is compiled to a getter, and the rules call the kernel through these dozens of times for each trade. It
 * imports nothing in a cycle, so its index can hold plain values.
 */
const KERNEL_INDEX = 'libs/kernel/src/index.ts';
const AS_VALUES = "module.exports = Object.defineProperty({ ...exports }, '__esModule', { value: true });";

/** @param {string} source */
function compile(source) {
  const output = outputOf(source);
  const { code, map = '' } = transformFileSync(join(root, source), {
    jsc: { ...jsc, baseUrl: root, paths: compilerOptions.paths },
    module: { type: 'commonjs' },
    sourceMaps: true,
    sourceFileName: relative(dirname(output), join(root, source)),
  });
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(`${output}.map`, map);
  writeFileSync(
    output,
    `${code}${source === KERNEL_INDEX ? `\n${AS_VALUES}` : ''}\n//# sourceMappingURL=${basename(output)}.map\n`,
  );
}

/** @param {string} source One that is gone. */
function discard(source) {
  for (const suffix of ['', '.map']) rmSync(outputOf(source) + suffix, { force: true });
}

/** Every server starts these two threads. Each needs all the rules, which load far sooner as one file than as hundreds. */
const READ_MODEL_THREADS = ['projector', 'reader'].map(
  (name) => `libs/read-models/src/threads/${name}.worker.ts`,
);

function bundleThreads() {
  READ_MODEL_THREADS.forEach(compile);
  buildSync({
    entryPoints: READ_MODEL_THREADS.map(outputOf),
    outdir: join(root, 'dist'),
    outbase: join(root, 'dist'),
    allowOverwrite: true,
    bundle: true,
    packages: 'external',
    platform: 'node',
    logLevel: 'error',
  });
  for (const source of READ_MODEL_THREADS) rmSync(`${outputOf(source)}.map`);
}

module.exports = { bundleThreads, compile, discard };
