// What the scripts that describe the source have in common. The compiler takes some seconds to read the source, so what
// they write is kept in the repository, and `--check` fails if it is stale.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');

const root = join(__dirname, '..');

/** @param {string} entry From the project's root. */
function programFrom(entry) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  return ts.createProgram([join(root, entry)], { ...options, incremental: false });
}

/** @param {Record<string, string>} files Each one's text, by its path. @param {string} command That writes them. */
function writeOrCheck(files, command) {
  for (const [file, text] of Object.entries(files)) {
    if (!process.argv.includes('--check')) writeFileSync(join(root, file), text);
    else if (readFileSync(join(root, file), 'utf8') !== text)
      throw new Error(`${file} is stale. Run ${command}.`);
  }
}

module.exports = { programFrom, root, writeOrCheck };
