import { createWriteStream, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  codeFingerprint,
  copyLedger,
  DataDirectory,
  journalOf,
  type LedgerPlace,
  VERSION,
} from '@seisan/api';
import {
  type Commits,
  type Evidence,
  exportOf,
  lookUp,
  readCheckpoints,
  readExport,
  replay,
  restore,
  type Verdict,
  verify,
  verifyOn,
} from '@seisan/audit';
import { publicKeyHex } from '@seisan/clearing';
import { withJournal } from '@seisan/journal';
import { isIsoDate, type IsoDate } from '@seisan/kernel';
import { LISTS } from '@seisan/read-models';
import { Command, InvalidArgumentError, Option } from 'commander';
import { valueOf, withData, withEventStore } from '../options';
import { printJson } from '../terminal';

interface Source extends Partial<LedgerPlace> {
  readonly export?: string;
}

interface EvidenceOptions {
  readonly checkpoint?: readonly string[];
  readonly key?: readonly string[];
}

/** In a backup's directory, what `--resume` goes on from. */
const VERIFIED = 'verified.bin';

const BOOKS = [
  'ledger',
  'positions',
  'balances',
  'margin-balances',
  'settlement-instructions',
  'trial-balance',
];

function withStore(command: Command): Command {
  return withEventStore(command.option('--data <dir>', "the ledger's directory, or a backup's"));
}

function withSource(command: Command): Command {
  return withStore(command).addOption(
    new Option('--export <file>', 'read an export instead').conflicts('data'),
  );
}

function withEvidence(command: Command): Command {
  const addKey = (text: string, keys: string[] = []): string[] => [...keys, valueOf(publicKeyHex)(text)];
  return command
    .option('--checkpoint <files...>', 'checkpoints kept elsewhere, as `seisan get checkpoints` prints them')
    .option('--key <hex...>', 'the only public keys that may have signed a close', addKey);
}

function evidenceOf({ checkpoint = [], key }: EvidenceOptions): Evidence {
  return { checkpoints: checkpoint.flatMap((file) => readCheckpoints(file)), keys: key };
}

async function reading<T>(source: Source, work: (commits: Commits) => Promise<T>): Promise<T> {
  if (source.export !== undefined) return work(readExport(source.export));
  return withJournal(journalOf(source), 'read', (journal) => work(journal.read(0)));
}

function readModelsIn(data: string | undefined): { files: string[]; fingerprint: string } {
  const names = data !== undefined && existsSync(data) ? readdirSync(data) : [];
  const files = names
    .filter((name) => /^read-models(-\d+)?\.db$/.test(name))
    .map((name) => join(data ?? '', name));
  return { files, fingerprint: codeFingerprint() };
}

function verifyFrom(file: string, place: Partial<LedgerPlace>, evidence?: Evidence): Promise<Verdict> {
  const resumption = { ...evidence, file, fingerprint: codeFingerprint() + VERSION };
  return withJournal(journalOf(place), 'read', (journal) => verifyOn(journal, resumption));
}

function report(verdict: Verdict): void {
  printJson(verdict);
  if (!verdict.ok) throw new Error(verdict.problem);
}

function pointInTime(text: string): number | IsoDate {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  if (isIsoDate(text)) return text;
  throw new InvalidArgumentError('It must be a position, or a business date such as 2025-04-07.');
}

export const verifyCommand = withEvidence(withSource(new Command('verify')))
  .addOption(
    new Option(
      '--resume <file>',
      'check only what is new since the last run with this file, and no read models',
    ).conflicts('export'),
  )
  .action(async ({ resume, ...options }: Source & EvidenceOptions & { resume?: string }) => {
    const evidence = evidenceOf(options);
    const inFull = (commits: Commits): Promise<Verdict> =>
      verify(commits, { ...evidence, readModels: readModelsIn(options.data) });
    report(await (resume === undefined ? reading(options, inFull) : verifyFrom(resume, options, evidence)));
  });

export const replayCommand = withSource(new Command('replay'))
  .option(
    '--to <point>',
    "a position, or a business date that has closed (default: the journal's end)",
    pointInTime,
  )
  .addOption(new Option('--list <names...>', 'the lists to print').choices([...LISTS.keys()]).default(BOOKS))
  .addOption(new Option('--quick', 'trust the read models in --data, and replay nothing').conflicts('export'))
  .action(
    async ({
      to,
      list,
      quick,
      ...source
    }: Source & { to?: number | IsoDate; list: string[]; quick?: boolean }) => {
      const books = quick
        ? withJournal(journalOf(source), 'read', (journal) =>
            lookUp(journal, readModelsIn(source.data), to, list),
          )
        : reading(source, (commits) => replay(commits, to, list));
      printJson(await books);
    },
  );

export const exportCommand = withStore(new Command('export'))
  .option('--out <file>', 'a new file, in place of standard output')
  .action(({ out, ...source }: Source & { out?: string }) =>
    reading(source, async (commits) => {
      if (out === undefined) return pipeline(exportOf(commits), process.stdout, { end: false });
      if (existsSync(out)) throw new Error(`${out} exists already.`);
      const draft = `${out}.${process.pid}.partial`;
      try {
        await pipeline(exportOf(commits), createWriteStream(draft, { mode: 0o600, flush: true }));
        renameSync(draft, out);
      } finally {
        rmSync(draft, { force: true });
      }
    }),
  );

export const backupCommand = withStore(new Command('backup'))
  .requiredOption('--to <dir>', "the backup's directory")
  .option('--resume', 'read and verify only what is new since the last backup that was made so')
  .action(async ({ to, resume, ...source }: Source & { to: string; resume?: boolean }) => {
    if (source.data !== undefined && resolve(source.data) === resolve(to)) {
      throw new Error("A backup needs a directory other than the ledger's own.");
    }
    const { head, damage } = await copyLedger(source, { data: to }, { newOnly: resume });
    if (damage) {
      const saved =
        head.position > 0
          ? `The ${head.position} events before it are in the backup.`
          : 'Nothing was added to the backup.';
      throw new Error(`${damage.message} ${saved}`);
    }
    const verdict = await (resume
      ? verifyFrom(join(to, VERIFIED), { data: to })
      : reading({ data: to }, verify));
    if (verdict.ok && verdict.position > head.position) {
      throw new Error(
        `The journal ends at ${head.position}, and its backup goes on to ${verdict.position}: it has lost events.`,
      );
    }
    report(verdict);
  });

export const restoreCommand = withEvidence(withData(new Command('restore')))
  .requiredOption('--from <path>', "a backup's directory, or an export")
  .action(async ({ from, data, ...options }: EvidenceOptions & { from: string; data: string }) => {
    const source = statSync(from).isDirectory() ? { data: from } : { export: from };
    const { file } = new DataDirectory(data).journal;
    const evidence = evidenceOf(options);
    report(await reading(source, (commits) => restore(commits, file, evidence)));
  });
