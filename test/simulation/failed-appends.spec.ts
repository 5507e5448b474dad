import { join } from 'node:path';
import { isMap, isSet } from 'node:util/types';
import { instructionFor } from '@seisan/api';
import { AppendRefused, type JournalStore, openCommit, type StoredCommit } from '@seisan/journal';
import { chunksOf } from '@seisan/kernel';
import { Books, callerFor } from '@test/books';
import { commitsOf, historyOf, journalInMemory } from '@test/journals';
import { judgement, type Order, order } from '@test/orders';
import { readJsonLines, ROOT } from '@test/shared';

/** How much of an append is stored although it reports a failure. */
const FAULTS = {
  'before it commits': () => [],
  'after it commits': (commits: readonly StoredCommit[]) => commits,
  'half way through its commits': (commits: readonly StoredCommit[]) => commits.slice(0, commits.length / 2),
};
type Fault = keyof typeof FAULTS;

const lines: Order[] = readJsonLines(join(ROOT, 'examples/index-expiry.jsonl')).filter(
  ({ command }) => command,
);
const firstClose = lines.findIndex(({ command }) => command === 'close-day');

/** Three closes, a give-up, an expiry and a default. The first day is one batch, with a refusal in it. */
const REQUESTS = [
  lines.slice(0, firstClose + 1),
  ...lines.slice(firstClose + 1).map((line) => [line]),
  [order('declare-default', { participant: 'CEDAR', ...judgement })],
];

/** Plays the requests as a client would, sending each again under its key until it is answered. */
async function play(fails: (append: number, attempt: number) => boolean, fault: Fault, Failure = Error) {
  const store = await journalInMemory();
  const appends: (readonly StoredCommit[])[] = [];
  const journal: JournalStore = Object.create(store);
  const books = await Books.open({ journal, commitBytes: 1, patienceMs: 0 });
  const replays = jest.spyOn(journal, 'read');
  let attempt = 0;
  let failures = 0;
  journal.append = async (commits) => {
    attempt = commits === appends.at(-1) ? attempt + 1 : 0;
    if (attempt === 0) appends.push(commits);
    if (!fails(appends.length - 1, attempt)) return store.append(commits);
    failures++;
    await store.append(FAULTS[fault](commits));
    throw new Failure('The store did not answer.');
  };

  const caller = callerFor();
  const replies = [];
  for (const [key, orders] of REQUESTS.entries()) {
    const instructions = orders.map(({ command, body }) => instructionFor(caller, command, body));
    const request = { caller, instructions, batch: orders.length > 1, idempotencyKey: String(key) };
    const submit = (): ReturnType<typeof books.sequencer.submit> =>
      books.sequencer.submit(request).catch((error) => {
        if (error.data?.code !== 'journal-unavailable') throw error;
        return submit();
      });
    const { position, outcomes } = await submit();
    replies.push({ position, outcomes });
  }
  await books.close();
  const result = { replies, history: historyOf(await commitsOf(store)), state: books.sequencer.state };
  await store.close();
  return {
    result: JSON.parse(JSON.stringify(result, spellOut)),
    appends,
    failures,
    replays: replays.mock.calls.length,
  };
}

const spellOut = (_: string, value: unknown) => (isMap(value) || isSet(value) ? [...value] : value);

describe('an append that fails', () => {
  let undisturbed: Awaited<ReturnType<typeof play>>;

  beforeAll(async () => {
    undisturbed = await play(() => false, 'before it commits');
  });

  it('is tried in a scenario whose closes are cut at every unit', () => {
    const stages = undisturbed.appends
      .flat()
      .map((commit) => openCommit(commit).header.unfinished?.after?.stage);
    expect(stages).toEqual(expect.arrayContaining(['mark-futures', 'assign-exercises', 'instruct-payments']));
  });

  describe.each(Object.keys(FAULTS) as Fault[])('%s', (fault) => {
    it('leaves the same replies, events and books, whichever it is, though the writer loses its memory', async () => {
      const turns = [...undisturbed.appends.keys()].filter(
        (turn) => !fault.startsWith('half') || undisturbed.appends[turn].length > 1,
      );
      expect(turns.length).toBeGreaterThan(0);
      for (const group of chunksOf(turns, 32)) {
        const runs = await Promise.all(
          group.map((turn) => play((append) => append === turn, fault, AppendRefused as ErrorConstructor)),
        );
        for (const [index, { result, failures }] of runs.entries()) {
          const turn = group[index];
          expect({ turn, failures, ...result }).toEqual({ turn, failures: 1, ...undisturbed.result });
        }
      }
    });

    it('leaves them the same, with no replay, when every append fails once and is tried again', async () => {
      const { result, failures, replays } = await play((_, attempt) => attempt === 0, fault);
      expect([failures, replays]).toEqual([undisturbed.appends.length, 0]);
      expect(result).toEqual(undisturbed.result);
    });
  });
});
