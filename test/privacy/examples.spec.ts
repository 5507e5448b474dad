import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LISTS, mayRead } from '@seisan/read-models';
import { Books } from '@test/books';
import { readJsonLines, ROOT } from '@test/shared';

/** The lists, events and notices in which two firms deal with each other by name, or that a rule sends to all. */
const INTRODUCTIONS =
  /^(give-ups|GiveUp\w+|swap-applications|SwapAppliedFor|SwapApplicationEnded|qualification-granted|leaving-approved|participant-merged)$/;

/** A trade's history names the other account of a give-up, as the give-up itself did. */
const withoutGiveUpParty = (key: string, value: unknown) => (key === 'otherAccount' ? undefined : value);

const readable = [...LISTS.values()].filter(
  (list) => list.audience === 'owners' && mayRead('participant', list),
);

function unlessItNeedsAFilter(error: any) {
  if (error.data?.status !== 400) throw error;
  return [];
}

describe("a participant finds no rival's name, in any field or id, after the example", () => {
  it.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.jsonl')))(
    '%s',
    async (name) => {
      const books = await Books.open();
      for (const line of readJsonLines(join(ROOT, 'examples', name)))
        if (line.command) await books.send(line);
      const firms: string[] = (await books.list('participants')).map(({ participant }) => participant);
      // SEC-77: who has defaulted is told to all.
      const defaulters = (await books.list('events', { type: 'DefaultDeclared' })).map(
        ({ data }) => data.participant,
      );

      const mergers = (await books.list('events', { type: 'ParticipantMerged' })).map(({ data }) => [
        data.participant,
        data.successor,
      ]);

      const leaks = new Map<string, string>();
      for (const by of firms) {
        const rivals = firms.filter(
          (firm) => ![by, ...defaulters, ...(mergers.find((pair) => pair.includes(by)) ?? [])].includes(firm),
        );
        const rival = new RegExp(`.{0,60}\\b(${rivals.join('|') || '$^'})\\b`);
        for (const list of readable) {
          for (const item of await books.list(list.name, { by }).catch(unlessItNeedsAFilter)) {
            const type = item.event?.type ?? item.type ?? list.name;
            const where = /notice/i.test(type) ? (item.data ?? item).kind : type;
            const found = rival.exec(JSON.stringify(item, withoutGiveUpParty));
            if (found && !INTRODUCTIONS.test(where)) leaks.set(where, `${by} reads ${found[0]}`);
          }
        }
      }
      await books.close();
      expect(Object.fromEntries(leaks)).toEqual({});
    },
  );
});
