import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULEBOOK } from '@seisan/clearing';
import { lists } from '@seisan/read-models';
import { ROOT } from '@test/shared';
import { outlineOf } from '../../scripts/build-outlines';
import { shapesOf } from '../../scripts/build-shapes';

const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');
const sources: Record<string, string> = JSON.parse(read('dist/.sources'));
const parsed = JSON.parse(read('dist/.outlines'));
const outlines = Object.fromEntries(
  Object.entries(sources).flatMap(([file, hash]) =>
    parsed[hash] && file.startsWith('libs/') ? [[file, parsed[hash]]] : [],
  ),
);

/** A list that is worked out when it is asked for has a shape too, but nothing stored to rebuild. */
const views = (byName: object) =>
  Object.entries(byName).filter(([name]) => 'projections' in (lists as any)[name]);
const flat = ({ state, core, events, lists: byName }: any) => ({
  state,
  core,
  ...events,
  ...Object.fromEntries(views(byName)),
});
const released = flat(shapesOf(outlines, () => ''));

/** What a release would rebuild, had it only put one text in place of another in the file that declares a name. */
function changedBy(declared: string, text: string | RegExp, replacement: string) {
  const file = Object.keys(outlines).find((each) => outlines[each].declarations[declared]?.isExported)!;
  const edited = read(file).replace(text, replacement);
  expect(edited).not.toBe(read(file));
  const shapes = flat(shapesOf({ ...outlines, [file]: outlineOf(edited) }, () => ''));
  return Object.keys(shapes).filter((part) => shapes[part] !== released[part]);
}

describe('the shapes of what is derived', () => {
  it('cover every type of event', () => {
    expect([...RULEBOOK.events.keys()].filter((type) => !(type in released))).toEqual([]);
  });

  // If this fails, an event may have begun to ask the product lines for a member that `OF_STATE` does not name.
  it("are left as they were by a change to a rule's decision", () => {
    expect(changedBy('closeDay', 'has not begun in Tokyo', 'is still to come')).toEqual([]);
  });

  it("follow an event's effect on the state, and a function that this calls", () => {
    expect(changedBy('AlertRaised', 'alerts.set(alert.about', 'alerts.set(alert.kind')).toEqual(['state']);
    expect(changedBy('keepAccruals', 'if (instrument === undefined)', 'if (!instrument)')).toEqual(['state']);
  });

  it('follow the streams that an event goes into', () => {
    expect(changedBy('AlertRaised', '`alert:${about}`', '`matter:${about}`')).toEqual([
      'AlertCleared',
      'AlertRaised',
    ]);
  });

  it("follow the read models' tables", () => {
    expect(changedBy('COMMITS_SCHEMA', 'bytes BLOB NOT NULL', 'bytes BLOB')).toEqual(['core']);
  });

  it('follow a view, and a function that it calls, and leave the other views alone', () => {
    expect(changedBy('closures', 'rows.put(closure)', 'rows.put({ ...closure })')).toEqual(['closures']);
    expect(changedBy('alerts', "{ status: 'cleared' }", "{ status: 'open' }")).toEqual(['alerts']);
  });

  it("follow what a product line adds to one of the house's views", () => {
    const file = Object.keys(outlines).find((each) =>
      outlines[each].roots.some(({ of }: any) => of.startsWith('view ')),
    )!;
    const [, view] = /addTo\(\s*(\w+)/.exec(read(file))!;
    const edited = outlineOf(read(file).replace(/(addTo\(\s*\w+,\s*)\(on\)/, '$1(on, more)'));
    expect(shapesOf({ ...outlines, [file]: edited }, () => '').lists[view]).not.toBe(released[view]);
  });
});
