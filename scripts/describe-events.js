// Writes each event's JSON Schema, for the OpenAPI document, and the catalogue in docs/events.md. Both come from the
// type that the event is defined with. It reads the build.
const { join } = require('node:path');
const ts = require('typescript');
const { programFrom, root, writeOrCheck } = require('./generating');

/** @type {typeof import('../libs/clearing/src')} */
const { RULEBOOK, TOPICS, topicOf } = require(join(root, 'dist/libs/clearing/src'));

/** @typedef {Record<string, any>} Schema */

const program = programFrom('libs/clearing/src/index.ts');
const checker = program.getTypeChecker();

/** Aliases of `string`, which the compiler forgets but a declaration still shows. */
const FORMATS = { IsoDate: 'date', TokyoTime: 'date-time', Decimal: 'decimal' };

/** From a comment, or from the text given to `@Field`. @param {ts.Symbol} property */
function descriptionOf(property) {
  const [declaration] = property.declarations ?? [];
  const [decorator] =
    (declaration && ts.canHaveDecorators(declaration) && ts.getDecorators(declaration)) || [];
  const text = decorator && ts.isCallExpression(decorator.expression) && decorator.expression.arguments[1];
  const comment = ts.displayPartsToString(property.getDocumentationComment(checker));
  return (text && ts.isStringLiteralLike(text) ? text.text : comment).replace(/\s+/g, ' ');
}

/** @param {ts.Symbol} property @param {ts.Type[]} within @returns {Schema} */
function schemaOfProperty(property, within) {
  const schema = schemaOf(checker.getTypeOfSymbol(property), within);
  const written = /** @type {ts.PropertySignature | undefined} */ (
    property.declarations?.[0]
  )?.type?.getText();
  const format = Object.entries(FORMATS).find(([alias]) => alias === written)?.[1];
  const description = descriptionOf(property);
  return { ...schema, ...(format && { format }), ...(description && { description }) };
}

/** Objects of several shapes are told as one, in which a field is required only if all have it. @param {ts.Type[]} types @param {ts.Type[]} within @returns {Schema} */
function schemaOfUnion(types, within) {
  if (types.every((type) => type.isStringLiteral()))
    return { type: 'string', enum: types.map(({ value }) => value).sort() };
  const schemas = [
    ...new Map(
      types.map((type) => schemaOf(type, within)).map((each) => [JSON.stringify(each), each]),
    ).values(),
  ];
  const [first] = schemas;
  if (first && schemas.length === 1) return first;
  if (!first || !schemas.every(({ properties }) => properties)) return { anyOf: schemas };
  /** @type {Schema} */
  const properties = {};
  for (const [name, schema] of schemas.flatMap((each) => Object.entries(each.properties))) {
    const values =
      properties[name]?.enum &&
      schema.enum &&
      [...new Set([...properties[name].enum, ...schema.enum])].sort();
    properties[name] = values ? { ...schema, enum: values } : (properties[name] ?? schema);
  }
  const required = Object.keys(properties).filter((name) =>
    schemas.every((each) => each.required?.includes(name)),
  );
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

/** @param {ts.Type} type @param {ts.Type[]} within the types that hold it @returns {Schema} */
function schemaOf(type, within = []) {
  const { Any, Unknown, Never, Undefined, StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  if (type.flags & (Any | Unknown | Never) || within.includes(type))
    return { description: 'Any JSON value.' };
  if (type.isUnion())
    return schemaOfUnion(
      type.types.filter(({ flags }) => !(flags & Undefined)),
      within,
    );
  if (type.isStringLiteral()) return { type: 'string', enum: [type.value] };
  if (type.flags & StringLike) return { type: 'string' };
  if (type.flags & NumberLike) return { type: 'number' };
  if (type.flags & BooleanLike) return { type: 'boolean' };
  const inside = [...within, type];
  if (checker.isArrayLikeType(type))
    return { type: 'array', items: schemaOf(type.getNumberIndexType() ?? type, inside) };

  const values = type.getStringIndexType();
  const fields = checker.getPropertiesOfType(type).sort((a, b) => (a.name < b.name ? -1 : 1));
  if (values && fields.length === 0)
    return { type: 'object', additionalProperties: values.flags & Never ? false : schemaOf(values, inside) };
  const isRequired = (/** @type {ts.Symbol} */ field) =>
    !checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeOfSymbol(field));
  const required = fields.filter(isRequired).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map((field) => [field.name, schemaOfProperty(field, inside)]));
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

/** By the event's type: the second argument of the `EventDefinition` that each call of `defineEvent` gives. */
function dataTypes() {
  /** @type {Map<string, ts.Type>} */
  const found = new Map();
  for (const file of program
    .getSourceFiles()
    .filter(({ fileName }) => /libs\/(clearing|kernel)\//.test(fileName))) {
    for (const { name } of file.statements
      .filter(ts.isVariableStatement)
      .flatMap((each) => each.declarationList.declarations)) {
      if (!RULEBOOK.events.has(name.getText(file))) continue;
      const data = checker.getTypeAtLocation(name).getCallSignatures()[0]?.parameters[0];
      if (data) found.set(name.getText(file), checker.getTypeOfSymbol(data));
    }
  }
  return found;
}

const types = dataTypes();
const events = [...RULEBOOK.events.values()]
  .sort((a, b) => (a.type < b.type ? -1 : 1))
  .map((definition) => {
    const type = types.get(definition.type);
    if (!type) throw new Error(`The event ${definition.type} must be defined by a constant of that name.`);
    return { definition, schema: schemaOf(type) };
  });

const READERS = { public: 'All', confidential: 'None', owners: 'Those named' };

/** @param {typeof events[number]} event */
function rowOf({
  definition: { type, summary, audience, redact },
  schema: { properties = {}, required = [] },
}) {
  const fields = Object.keys(properties).map((name) => (required.includes(name) ? name : `${name}?`));
  return `| \`${type}\` | ${summary} | ${READERS[audience ?? 'owners']}${redact ? ', in part' : ''} | ${fields.join(', ')} |`;
}

const sections = Object.keys(TOPICS).flatMap((topic) => {
  const rows = events.filter(({ definition }) => topicOf(definition) === topic).map(rowOf);
  const head = [
    '| event | what it records | participants who see it | fields |',
    '| --- | --- | --- | --- |',
  ];
  return rows.length > 0 ? [`## ${topic}`, [...head, ...rows].join('\n')] : [];
});

const catalogue = [
  '# Events',
  `These are the ${events.length} types of event that a journal can hold. A field marked \`?\` may be absent. The OpenAPI document gives ` +
    'the type and meaning of each field, and the typed client narrows `data` by `type`. Operators, auditors and regulators see every ' +
    'event. `npm run events` writes this page from the code.',
  ...sections,
];

const files = {
  'docs/events.md': `${catalogue.join('\n\n')}\n`,
  'apps/api/src/openapi/event-data.generated.ts': [
    '// Written by `npm run events`, from the types that the events are defined with.',
    "import type { JsonSchema } from '@seisan/kernel';",
    '',
    'export const EVENT_DATA: Readonly<Record<string, JsonSchema>> = {',
    ...events.map(({ definition, schema }) => `  ${definition.type}: ${JSON.stringify(schema)},`),
    '};\n',
  ].join('\n'),
};

writeOrCheck(files, 'npm run events');
