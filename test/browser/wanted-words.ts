import ts from 'typescript';
import { openApiDocument } from '../../apps/api/src/openapi/document';
import { isCode } from '../../apps/console/src/wording/names';
import { sourcesUnder } from './sources';

/** Everything that the console can have to say, gathered from the API's description and from the sources. */

const found = (texts: string[], ...patterns: RegExp[]) =>
  texts.flatMap((text) =>
    patterns.flatMap((pattern) => [...text.matchAll(pattern)].map(([, match]) => match)),
  );

/** Each takes the code first and any figures last. */
const REJECTING = ['reject', 'ineligible'];

/** The code of each refusal in a source, and the names of the figures of its refusals, notices and alerts. */
function rejectionsIn(text: string) {
  const [codes, figures]: string[][] = [[], []];
  const codesOf = (node: ts.Node): string[] =>
    ts.isConditionalExpression(node)
      ? [node.whenTrue, node.whenFalse].flatMap(codesOf)
      : ts.isStringLiteral(node)
        ? [node.text]
        : [];
  const namesIn = (node?: ts.Node) =>
    node && ts.isObjectLiteralExpression(node)
      ? node.properties.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : []))
      : [];
  function visit(node: ts.Node) {
    if (
      ts.isCallExpression(node) &&
      ts.isIdentifier(node.expression) &&
      REJECTING.includes(node.expression.text)
    ) {
      const [code, given] = [node.arguments[0], node.arguments.at(-1)];
      codes.push(...(code ? codesOf(code) : []));
      figures.push(...namesIn(given));
    }
    if (
      (ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)) &&
      ts.isIdentifier(node.name) &&
      node.name.text === 'figures'
    )
      figures.push(...namesIn(node.initializer));
    ts.forEachChild(node, visit);
  }
  if (/reject\(|figures/.test(text)) visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest));
  return { codes, figures };
}

export function wantedWords() {
  const wanted = Object.fromEntries(
    ['commands', 'lists', 'fields', 'values', 'events', 'refusals', 'phrases', 'summaries'].map((kind) => [
      kind,
      new Set<string>(),
    ]),
  );
  const want = (kind: string, names: string[]) => names.forEach((name) => wanted[kind].add(name));

  function walk(node: any) {
    if (typeof node !== 'object' || node === null) return;
    for (const [key, part] of Object.entries<any>(node)) {
      if (key === 'properties') {
        want(
          'fields',
          Object.keys(part).filter((field) => !isCode(field)),
        );
        for (const schema of Object.values(part)) walk(schema);
      } else if (key === 'enum' || key === 'x-names') {
        const words = part.filter((value: unknown) => typeof value === 'string' && !isCode(value));
        for (const word of words) want(/^[A-Z]/.test(word) ? 'events' : 'values', [word]);
      } else if (key !== 'example') walk(part);
    }
  }

  const { paths, components } = openApiDocument() as any;
  walk(components.schemas);
  for (const [path, { get, post }] of Object.entries<any>(paths)) {
    const [, folder, name] = /^\/v1\/(?:(commands|imports|inquiries)\/)?([^/]+)$/.exec(path) ?? [];
    if (!name) continue;
    const { parameters = [], requestBody, responses } = get ?? post;
    const isList = !folder && get && JSON.stringify(responses[200]).includes('"next"');
    if (isList || folder === 'commands' || folder === 'imports') {
      want(folder === 'commands' ? folder : 'lists', [name]);
      want('summaries', [`${folder ?? 'lists'}/${name}`]);
    }
    for (const [parameter, schema] of Object.entries(post?.['x-values'] ?? {})) {
      want('summaries', [`parameters/${parameter}`]);
      walk(schema);
    }
    if (folder !== 'inquiries' || name === 'what-if') walk([requestBody, responses[200]]);
    // A sort and a search offer the list's own fields.
    for (const { name: field, schema, in: where } of parameters) {
      if (where === 'query' && field !== 'sort' && field !== 'searchBy')
        walk({ properties: { [field]: schema } });
    }
  }

  const server = sourcesUnder(
    'apps/api/src',
    ...['kernel', 'engine', 'clearing', 'read-models', 'formats', 'imports'].map((lib) => `libs/${lib}/src`),
  );
  want(
    'refusals',
    found(server, /\bcode(?::| =) '([a-z]+(?:-[a-z]+)*)'/g, /\b(?:notFound|unavailable)\(\s*'([a-z-]+)'/g),
  );
  for (const { codes, figures } of server.map(rejectionsIn)) {
    want('refusals', codes);
    want('fields', figures);
  }
  want('values', found(sourcesUnder('libs/clearing/src'), /\b(?:kind:|KIND =) '([a-z]+(?:-[a-z]+)*)'/g));

  const pages = sourcesUnder('apps/console/src');
  want(
    'phrases',
    found(
      pages,
      /\bt\(\s*'([^']+)'/g,
      /\bt\(\s*"([^"]+)"/g,
      /\bt\([^'()]+\? '([^']+)'/g,
      /\bt\([^()]+' : '([^']+)'/g,
      /\b(?:title|note|empty|text)="([^"]+)"/g,
      /\b(?:title:|text =) '([^']+)'/g,
    ),
  );
  want('fields', found(pages, /[{\n]\s+name: '(\w+)'/g));
  return wanted;
}

/** The books that the rules name outright. Others are named for a day or an issue, and the demo has those. */
export function booksNamed() {
  const rules = sourcesUnder('libs/clearing/src');
  const charts = found(rules, /BOOKS = \{([^]*?)\} as const/g);
  return [...found(charts, /: '([a-z-]+)'/g), ...found(rules, /(?:_BOOK = |Place = \[)'([a-z:-]+)'/g)];
}
