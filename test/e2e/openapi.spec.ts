import { createConfig, lintFromString } from '@redocly/openapi-core';
import { expectToBeDocumented } from '@test/documented-refusals';
import { openApiDocument } from '../../apps/api/src/openapi/document';

const document: any = openApiDocument();

it("passes Redocly's recommended lint, without a warning", async () => {
  // The project states no licence.
  const config = await createConfig({
    extends: ['recommended'],
    rules: { 'info-license': 'off', 'info-license-strict': 'off', 'info-license-url': 'off' },
  });
  const problems = await lintFromString({
    source: JSON.stringify(document),
    absoluteRef: 'openapi.json',
    config,
  });
  expect(
    problems.map(({ ruleId, message, location }) => `${ruleId}: ${message} ${location[0]?.pointer}`),
  ).toEqual([]);
});

it('tags each operation by its subject', () => {
  const tagOf = (path: string) => Object.values<any>(document.paths[`/v1/${path}`])[0].tags[0];
  expect(
    ['commands/novate-trade', 'commands/request-buy-in', 'margin-calls', 'calculators/waterfall'].map(tagOf),
  ).toEqual(['Trades', 'Cash securities', 'Margin and funds', 'Defaults']);
});

it('says what an event holds', () => {
  expect(document.components.schemas.DayClosed.properties.data).toEqual({
    type: 'object',
    properties: { date: { type: 'string', format: 'date' }, nextDate: { type: 'string', format: 'date' } },
    required: ['date', 'nextDate'],
  });
  expect(JSON.stringify(document)).not.toContain('"data":{}');
});

describe("a command's refusals", () => {
  const responseOf = (command: string) => document.paths[`/v1/commands/${command}`].post.responses[422];
  const codesOf = (command: string) => responseOf(command)['x-refusals'].map(({ code }: any) => code);

  it('are listed with their articles, for a program and for a reader', () => {
    expect(responseOf('decline-transfer')).toMatchObject({
      description: expect.stringContaining('- `no-transfer-pending` SEC-73-35'),
      'x-refusals': [{ code: 'no-transfer-pending', rules: ['SEC-73-35'] }],
    });
  });

  it('are listed for every command', () => {
    const commands = Object.keys(document.paths).flatMap(
      (path) => /^\/v1\/commands\/(.+)/.exec(path)?.[1] ?? [],
    );
    expect(commands.length).toBeGreaterThan(200);
    expect(commands.filter((command) => !responseOf(command)['x-refusals'])).toEqual([]);
  });

  it("include a product's, an approval's and a translation's, and not those of a command that is defined alike", () => {
    expect(codesOf('withdraw-collateral')).toContain('collateral-in-use');
    expect(codesOf('amend-parameter')).toContain('already-awaiting-approval');
    expect(codesOf('approve-request')).toContain('retroactive-amendment');
    expect(codesOf('novate-swaps-in-fpml')).toEqual([...codesOf('novate-swaps'), 'not-cleared'].sort());
    expect(codesOf('take-up')).toContain('too-many-holders');
    expect(codesOf('decline-give-up')).not.toContain('too-many-holders');
  });

  it("fail any rule's test, example or simulation that meets one which is not listed", () => {
    const meeting = (code: string, rule: string) => () =>
      expectToBeDocumented('decline-transfer', { status: 422, code, rule, detail: '' });
    expect(meeting('no-transfer-pending', 'SEC-73-35')).not.toThrow();
    expect(meeting('no-transfer-pending', 'SEC-5')).toThrow('npm run refusals');
    expect(meeting('unknown-account', 'SEC-5')).toThrow('npm run refusals');
  });
});

it('says that a page or a single record may be from a list that is being rebuilt', () => {
  for (const list of ['positions', 'ledger']) {
    const { headers, content } = document.paths[`/v1/${list}`].get.responses[200];
    expect(content['application/json'].schema.properties.rebuilding.type).toBe('boolean');
    expect(headers).toHaveProperty('Seisan-Rebuilding');
  }
});
