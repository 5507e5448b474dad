import { ALERT_KINDS, EMERGENCY_POWERS } from '@seisan/clearing';
import ts from 'typescript';
import { sourcesUnder } from './sources';

/** The sentences that the server writes, gathered from its sources. */

function nodesOf(text: string) {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node) => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest, true));
  return nodes;
}

/** Each text that an expression can come to, as far as its file shows. What it does not show is `undefined`. */
function textsOf(node: ts.Node | undefined, file: ts.Node[]): (string | undefined)[] {
  if (!node) return [undefined];
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((each) => textsOf(each, file));
  if (ts.isIdentifier(node)) {
    const declared = file.filter(ts.isVariableDeclaration).find(({ name }) => name.getText() === node.text);
    return textsOf(declared?.initializer, file);
  }
  if (!ts.isTemplateExpression(node)) return [undefined];
  return node.templateSpans.reduce<(string | undefined)[]>(
    (starts, { expression, literal }) =>
      starts.flatMap((start) => textsOf(expression, file).map((part) => part && start + part + literal.text)),
    [node.head.text],
  );
}

/** A notice is written as an object with a `kind` and a `text`. One whose kind is not in its file is given by its source. */
export function kindsOfMessage() {
  const written = sourcesUnder('libs/clearing/src')
    .filter((text) => /\btext\b/.test(text) && /\bkind\b/.test(text))
    .map(nodesOf)
    .flatMap((file) =>
      file.filter(ts.isObjectLiteralExpression).flatMap(({ properties }) => {
        const [kind, text] = ['kind', 'text'].map((wanted) =>
          properties.find(({ name }) => name?.getText() === wanted),
        );
        if (!kind || !text) return [];
        const given = ts.isPropertyAssignment(kind) ? kind.initializer : kind.name;
        return textsOf(given, file).map((each) => each ?? given!.getText());
      }),
    );
  const powers = (kind: string) => (kind === 'power' ? Object.keys(EMERGENCY_POWERS) : [kind]);
  return new Set([...ALERT_KINDS, ...written.flatMap(powers)]);
}

const isFixedText = (node: ts.Node): node is ts.LiteralLikeNode =>
  ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);

/** The names that a column may have are in lists, and are never said. Nor is what a fault in the code would throw. */
const isSaid = (node: ts.Node) =>
  !ts.findAncestor(
    node,
    (outer) =>
      ts.isDecorator(outer) ||
      (ts.isCallExpression(outer) && outer.expression.getText() === 'known') ||
      (ts.isNewExpression(outer) && /^(Range|Type)?Error$/.test(outer.expression.getText())),
  ) && !(ts.isArrayLiteralExpression(node.parent) && ts.isStringLiteral(node));

/** The fixed parts of every text, between its blanks. */
export function fixedTextsUnder(...folders: string[]) {
  return sourcesUnder(...folders)
    .flatMap(nodesOf)
    .filter(isFixedText)
    .filter(isSaid)
    .map(({ text }) => text.trim());
}
