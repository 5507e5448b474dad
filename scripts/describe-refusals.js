// Writes the refusals that the rules can give to each command, for the OpenAPI document. It reads the build.
const { join } = require('node:path');
const ts = require('typescript');
const { programFrom, root, writeOrCheck } = require('./generating');
const { RefusalFinder } = require('./refusal-finder');

/** @typedef {import('./refusal-finder').Refusal} Refusal */

/** @type {typeof import('../apps/api/src/commands/instructions')} */
const { COMMANDS } = require(join(root, 'dist/apps/api/src/commands/instructions'));
/** @type {typeof import('../apps/api/src/commands/fpml')} */
const { FPML_COMMANDS } = require(join(root, 'dist/apps/api/src/commands/fpml'));
/** @type {Record<string, { defines?: string, name?: string }>} */
const features = require(join(root, 'dist/libs/clearing/src/features'));

const program = programFrom('apps/api/src/commands/fpml.ts');
const finder = new RefusalFinder(program);

/** @type {[file: string, declaration: ts.VariableDeclaration | ts.FunctionDeclaration][]} */
const declarations = [];
for (const file of program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile)) {
  /** @param {ts.Node} node */
  const visit = (node) => {
    if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node))
      declarations.push([file.fileName, node]);
    ts.forEachChild(node, visit);
  };
  visit(file);
}

/** @param {string} name Of a constant or a function. @param {string} [file] A part of its path. */
function refusalsIn(name, file) {
  const [found, another] = declarations.filter(
    ([path, each]) =>
      each.name?.getText() === name && (file ? path.includes(file) : finder.isCommand(each.name)),
  );
  if (!found || another) throw new Error(`Exactly one declaration must be named ${name}.`);
  return finder.refusalsFrom(found[1]);
}

/** @type {Map<string | undefined, Refusal[]>} By the command's name. */
const own = new Map(
  Object.entries(features)
    .filter(([, { defines }]) => defines === 'command')
    .map(([constant, { name }]) => [name, refusalsIn(constant)]),
);

// The rest are put together as the rulebook loads, where the compiler cannot follow.
const awaiting = [...COMMANDS.values()].filter(({ secondApproval }) => secondApproval);
own.set('decline-request', refusalsIn('declineRequest', 'approvals/answers'));
own.set('approve-request', [
  ...refusalsIn('approveRequest', 'approvals/answers'),
  ...awaiting.flatMap(({ name }) => own.get(name) ?? []),
]);
for (const { name } of awaiting) own.get(name)?.push(...refusalsIn('waitingCommand', 'approvals/'));
for (const { form, command } of FPML_COMMANDS)
  own.set(form.name, [...refusalsIn('inFpml', 'commands/fpml'), ...(own.get(command.name) ?? [])]);

/** @param {string} command */
function rulesByCode(command) {
  const refusals = own.get(command);
  if (!refusals) throw new Error(`The definition of ${command} was not found.`);
  const entries = [...new Set(refusals.map(([code]) => code))].sort().map((code) => {
    const rules = [...new Set(refusals.filter(([each]) => each === code).map(([, rule]) => rule))].sort();
    return [code, rules.includes(undefined) ? [] : rules];
  });
  return Object.fromEntries(entries);
}

const text = [
  '// Written by `npm run refusals`, from the calls of `reject` that each command can reach.',
  '',
  '/** By command and then by code, the articles that the refusal can cite: none, if they are chosen as it runs. */',
  'export const COMMAND_REFUSALS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {',
  ...[...COMMANDS.keys()].sort().map((name) => `  '${name}': ${JSON.stringify(rulesByCode(name))},`),
  '};\n',
].join('\n');

writeOrCheck({ 'apps/api/src/openapi/command-refusals.generated.ts': text }, 'npm run refusals');
