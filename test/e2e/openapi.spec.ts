import { createConfig, lintFromString } from '@redocly/openapi-core';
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
