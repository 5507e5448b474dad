// Reduces a source file to what `build-shapes.js` needs: its top-level declarations, and the names that each uses.
const { createHash } = require('node:crypto');
const ts = require('typescript');

/**
 * @typedef {object} Code
 * @property {string} hash Of its text.
 * @property {string[]} uses Names as `name` or `name.member`. Those of locals are among them, and are harmless.
 *
 * @typedef {object} Traits
 * @property {boolean} isExported
 * @property {boolean} isFunction
 * @property {boolean} [isVariable]
 * @property {Code} [event] Its type and version, which is all that other code gets from an event's definition.
 *
 * @typedef {object} Outline
 * @property {Record<string, Code & Traits>} declarations
 * @property {Code[]} statements Those that run as the file loads, and declare nothing.
 * @property {Record<string, [from: string, name: string]>} imports The name is `*` for a whole module.
 * @property {Record<string, [from: string, name: string]>} exports Those that are passed on or renamed.
 * @property {string[]} exportsAllOf
 * @property {{ of: string, code: Code, within?: string }[]} roots `within` names a function that makes such roots.
 */

/** The members of an event's definition that have no bearing on the state, and those that have none on its streams. */
const NOT_OF_STATE = ['summary', 'subjects', 'audience', 'redact'];
const NOT_OF_STREAMS = ['summary', 'evolve', 'memos', 'redact'];

/** The members of the rulebook and of a product line that have a part in folding events into the state. */
const OF_STATE = [
  'initialState',
  'post',
  'lotsTakenOver',
  'meters',
  'note',
  'originsOf',
  'serviceOfAsset',
  'serviceOfDelivery',
  'serviceOfPassed',
];

/** @param {string} text */
const hashOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 32);

/**
 * The product lines are found at run time, so code that asks them could reach anything. One that asks only for a
 * member which is a root already reaches nothing more.
 * @param {ts.Node} node @returns {node is ts.CallExpression & { isAsking: true }}
 */
function asksLinesOfState(node) {
  const isAsking =
    ts.isCallExpression(node) &&
    /^(askLines|productLines\(\)\.flatMap|marginServices\(\)\.map)$/.test(node.expression.getText());
  const [question] = isAsking ? node.arguments : [];
  if (!question || !ts.isArrowFunction(question)) return false;
  // The answer may be paired with a name, as an entry of a map.
  const parts = ts.isArrayLiteralExpression(question.body) ? question.body.elements : [question.body];
  const [call, ...others] = parts.filter((part) => !ts.isIdentifier(part));
  if (!call || !ts.isCallExpression(call) || others.length > 0) return false;
  const { expression } = call;
  return ts.isPropertyAccessExpression(expression) && OF_STATE.includes(expression.name.text);
}

/** @param {readonly ts.Node[]} nodes @returns {Code} */
function codeOf(nodes) {
  /** @type {Set<string>} */
  const uses = new Set();
  /** @param {ts.Node} node */
  function visit(node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if (asksLinesOfState(node)) {
      node.arguments.forEach(visit);
    } else if (ts.isPropertyAccessExpression(node)) {
      if (ts.isIdentifier(node.expression)) uses.add(`${node.expression.text}.${node.name.text}`);
      else visit(node.expression);
    } else if (ts.isIdentifier(node)) {
      const { parent } = node;
      const isOwnName = 'name' in parent && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
      if (!isOwnName) uses.add(node.text);
    } else {
      ts.forEachChild(node, visit);
    }
  }
  nodes.forEach(visit);
  return { hash: hashOf(nodes.map((node) => node.getText()).join('\n')), uses: [...uses] };
}

/** @param {ts.ObjectLiteralElementLike} member */
const nameOf = (member) => member.name?.getText() ?? '';

/** @param {ts.Node} node @param {string} name @returns {node is ts.CallExpression} */
const isCallOf = (node, name) => ts.isCallExpression(node) && node.expression.getText() === name;

/**
 * An earlier version has members of the same names as the event's own.
 * @param {ts.ObjectLiteralElementLike} member @returns {readonly ts.ObjectLiteralElementLike[]}
 */
function withEarlierVersions(member) {
  const value = ts.isPropertyAssignment(member) ? member.initializer : undefined;
  const isNested = /^(earlier|\d+)$/.test(nameOf(member)) && value && ts.isObjectLiteralExpression(value);
  return isNested ? value.properties.flatMap(withEarlierVersions) : [member];
}

/** @param {ts.Node | undefined} node The members of `defineEvent({…})`, if its type is spelt out. */
function eventIn(node) {
  const spec = node && isCallOf(node, 'defineEvent') ? node.arguments[0] : undefined;
  if (!spec || !ts.isObjectLiteralExpression(spec)) return undefined;
  const type = spec.properties.find((member) => nameOf(member) === 'type');
  if (!type || !ts.isPropertyAssignment(type) || !ts.isStringLiteral(type.initializer)) return undefined;
  return { type: type.initializer.text, members: spec.properties.flatMap(withEarlierVersions) };
}

/**
 * Finds the code that the engine and the projector call without naming it. Inside a function it may use that
 * function's parameters, so there the whole function counts, with all that call it.
 * @param {ts.Node} declaration @param {string} name @returns {Outline['roots']}
 */
function rootsIn(declaration, name) {
  /** @type {Outline['roots']} */
  const roots = [];
  /** @param {ts.Node} node @param {boolean} isInFunction */
  function visit(node, isInFunction) {
    /** @param {string} of @param {readonly ts.Node[]} nodes */
    const add = (of, nodes) =>
      roots.push(
        isInFunction ? { of, code: codeOf([declaration]), within: name } : { of, code: codeOf(nodes) },
      );
    if (isCallOf(node, 'defineEvent')) {
      const event = eventIn(node);
      /** @param {string[]} names */
      const without = (names) => event?.members.filter((member) => !names.includes(nameOf(member))) ?? [node];
      add('state', without(NOT_OF_STATE));
      add(event && !isInFunction ? `event ${event.type}` : 'core', without(NOT_OF_STREAMS));
    } else if (isCallOf(node, 'addTo')) {
      add(isInFunction ? 'core' : `view ${node.arguments[0]?.getText() ?? ''}`, node.arguments.slice(1));
    } else if (ts.isObjectLiteralExpression(node)) {
      const members = node.properties.filter((member) => OF_STATE.includes(nameOf(member)));
      if (members.length > 0) add('state', members);
    }
    ts.forEachChild(node, (child) => visit(child, isInFunction || ts.isFunctionLike(node)));
  }
  visit(declaration, false);
  return roots;
}

/** @param {ts.BindingName} binding @returns {string[]} */
function namesIn(binding) {
  if (ts.isIdentifier(binding)) return [binding.text];
  return binding.elements.flatMap((element) =>
    ts.isOmittedExpression(element) ? [] : namesIn(element.name),
  );
}

/** @param {Outline} outline @param {ts.ImportDeclaration | ts.ExportDeclaration} statement */
function addLinks(outline, statement) {
  const from = statement.moduleSpecifier?.getText().slice(1, -1) ?? '';
  const isImport = ts.isImportDeclaration(statement);
  const links = isImport ? outline.imports : outline.exports;
  const names = isImport ? statement.importClause?.namedBindings : statement.exportClause;
  if (isImport && statement.importClause?.name) links[statement.importClause.name.text] = [from, 'default'];
  if (!names) {
    if (!isImport) outline.exportsAllOf.push(from);
  } else if ('elements' in names) {
    for (const { name, propertyName = name } of names.elements) links[name.text] = [from, propertyName.text];
  } else {
    links[names.name.text] = [from, '*'];
  }
}

/** @param {string} text TypeScript. @returns {Outline} */
function outlineOf(text) {
  /** @type {Outline} */
  const outline = { declarations: {}, statements: [], imports: {}, exports: {}, exportsAllOf: [], roots: [] };
  for (const statement of ts.createSourceFile('file.ts', text, ts.ScriptTarget.Latest, true).statements) {
    const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
    const isExported = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? false;
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
      addLinks(outline, statement);
    } else if (ts.isVariableStatement(statement)) {
      const isVariable = !(statement.declarationList.flags & ts.NodeFlags.Const);
      for (const declaration of statement.declarationList.declarations) {
        const identity = eventIn(declaration.initializer)?.members.filter((member) =>
          ['type', 'version'].includes(nameOf(member)),
        );
        for (const name of namesIn(declaration.name)) {
          outline.declarations[name] = {
            ...codeOf([declaration]),
            isExported,
            isFunction: ts.isFunctionLike(declaration.initializer),
            isVariable,
            event: identity && codeOf(identity),
          };
          outline.roots.push(...rootsIn(declaration, name));
        }
      }
    } else if ((ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && statement.name) {
      outline.declarations[statement.name.text] = { ...codeOf([statement]), isExported, isFunction: true };
      outline.roots.push(...rootsIn(statement, statement.name.text));
    } else if (!ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement)) {
      outline.statements.push(codeOf([statement]));
    }
  }
  return outline;
}

module.exports = { outlineOf };
