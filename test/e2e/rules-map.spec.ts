import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@test/shared';

const map = readFileSync(join(ROOT, 'docs/rules.md'), 'utf8');

it('names only tests that exist, in the map of rules', () => {
  const named = [...map.matchAll(/`([\w-]+\/[\w/-]+\.spec\.ts)`/g)].map(([, path]) => path);
  const exists = (path: string) =>
    ['.', 'libs/clearing/src'].some((folder) => existsSync(join(ROOT, folder, path)));
  expect(named.length).toBeGreaterThan(100);
  expect(named.filter((path) => !exists(path))).toEqual([]);
});
