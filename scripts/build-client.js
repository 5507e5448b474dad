// Makes `seisan/client` from the built server: its types from the OpenAPI document, and one file of code.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

/** @type {typeof import('../apps/api/src/openapi/document')} */
const { openApiDocument } = require(join(__dirname, '../dist/apps/api/src/openapi/document'));

const source = join(__dirname, '../libs');
const target = join(__dirname, '../dist/client');
const ROUTES = 'typed-client/src/routes.d.ts';
const ENTRY = 'typed-client/src/index.ts';
/** Holds the hash of all that the client was made from. */
const RECORD = join(__dirname, '../dist/.client-sources');

/** @param {string} file */
const read = (file) => readFileSync(join(source, file), 'utf8');

/**
 * @param {string} file
 * @param {string} text
 */
function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** @param {string} file */
function declare(file) {
  const { transpileDeclaration, flattenDiagnosticMessageText } = require('typescript');
  const { outputText, diagnostics: [fault] = [] } = transpileDeclaration(read(file), {});
  if (fault) throw new Error(`${file}: ${flattenDiagnosticMessageText(fault.messageText, '\n')}`);
  write(join(target, file.replace(/\.ts$/, '.d.ts')), outputText);
}

async function build() {
  const document = JSON.stringify(openApiDocument());
  const files = [...readdirSync(join(source, 'client/src')).map((file) => `client/src/${file}`), ENTRY];
  const hash = createHash('sha256').update(document).update(files.map(read).join('\0')).digest('hex');
  if (existsSync(join(source, ROUTES)) && existsSync(RECORD) && readFileSync(RECORD, 'utf8') === hash) return;

  // Loaded only now, because the compiler takes longer to load than all the above.
  const { default: typesOf, astToString } = require('openapi-typescript');
  const routes = astToString(await typesOf(document, { emptyObjectsUnknown: true }));
  write(RECORD, '');
  for (const root of [source, target]) write(join(root, ROUTES), routes);
  files.forEach(declare);
  require('esbuild').buildSync({
    entryPoints: [join(source, ENTRY)],
    outfile: join(target, 'index.js'),
    bundle: true,
    platform: 'node',
  });
  write(RECORD, hash);
}

void build();
