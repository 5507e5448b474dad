import type { SeisanApi } from '@seisan/typed-client';
import type { JSX, TargetedSubmitEvent } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../parts/download';
import { bodyOf, type Draft } from '../parts/drafts';
import { Fields } from '../parts/fields';
import { Choice, Panel, Tiles } from '../parts/panel';
import { Reason } from '../parts/reason';
import { Sentence } from '../parts/sentence';
import { Failure } from '../parts/states';
import { PAGE_ROWS, Table } from '../parts/table';
import { useAction } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped } from '../wording/figures';
import { label, listName, summaryOf, t } from '../wording/language';

type Kind = keyof SeisanApi['imports'];
type Report = SeisanApi['imports'][Kind]['output'] & { readonly dryRun: boolean };

type RowReport = Extract<Report, { readonly rows: number }>;

function Verdict({
  dryRun,
  remarks = [],
}: {
  readonly dryRun: boolean;
  readonly remarks?: readonly string[];
}): JSX.Element {
  return (
    <p class={dryRun ? 'notice wait' : 'notice good'} role="status">
      {[dryRun ? t('Checked. Nothing was recorded.') : t('The file has been read.'), ...remarks].join(' ')}
    </p>
  );
}

/** A file that is read whole is reported in the command line's own sentences. */
function FileOutcome({
  dryRun,
  lines,
}: {
  readonly dryRun: boolean;
  readonly lines: readonly string[];
}): JSX.Element {
  return (
    <>
      <Verdict dryRun={dryRun} />
      <Panel title="Report">
        <ul>
          {lines.map((line, place) => (
            <li key={place} class={line.startsWith(' ') ? 'indented' : undefined}>
              <Sentence message={{ text: line }} />
            </li>
          ))}
        </ul>
      </Panel>
    </>
  );
}

function RowOutcome({ report }: { readonly report: RowReport }): JSX.Element {
  const { dryRun, rejections, rejectedCsv, unreadColumns, hidden } = report;
  const remarks = [
    ...(unreadColumns.length > 0
      ? [t('Columns not read: {columns}.', { columns: unreadColumns.join(', ') })]
      : []),
    ...(hidden > 0 ? [t('Hidden rows, which were read like the others: {hidden}.', { hidden })] : []),
  ];
  const counts = (['rows', 'accepted', 'repeated', 'rejected'] as const).map((count) => ({
    title: label(count),
    figure: grouped(report[count]),
    tone: count === 'rejected' && report.rejected > 0 ? ('bad' as const) : undefined,
  }));
  return (
    <>
      <Verdict dryRun={dryRun} remarks={remarks} />
      <Tiles tiles={counts} />
      {rejectedCsv && (
        <Panel
          title="Rejected rows"
          tools={
            <button type="button" onClick={() => download('rejected.csv', new Blob([rejectedCsv]))}>
              {t('Download CSV')}
            </button>
          }
        >
          <Table
            rows={rejections.slice(0, PAGE_ROWS)}
            columns={[
              { name: 'line', isFigure: true, cell: ({ line }) => line },
              { name: 'column', cell: ({ column }) => <span translate={false}>{column}</span> },
              {
                name: 'reason',
                cell: (problem) => (
                  <div class="prose">
                    <Reason problem={problem} />
                  </div>
                ),
              },
            ]}
          />
        </Panel>
      )}
    </>
  );
}

export function Upload(): JSX.Element {
  const { client, description, reach } = useSession();
  const kinds = description.all('imports').map(({ name }) => name);
  // A link may name the kind, as in `#upload/statement`.
  const wanted = [location.hash.split('/')[1] ?? '', 'trades', ...kinds];
  const [kind, setKind] = useState(wanted.find((each) => kinds.includes(each)) ?? '');
  const [draft, setDraft] = useState<Draft>({});
  // The buttons say whether it is a dry run, and the file has its own name.
  const {
    dryRun: _,
    file: takesName,
    ...properties
  } = description.find('imports', kind)?.input.properties ?? {};
  const [purpose, columns] = description.find('imports', kind)?.summary.split(' Columns: ') ?? [];
  const { value, error, isBusy, run } = useAction<Report>();
  const choose = (chosen: string): void => {
    setKind(chosen);
    setDraft({});
  };
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const file = new FormData(event.currentTarget).get('file') as File;
    const dryRun = event.submitter?.getAttribute('name') === 'check';
    run(async () => {
      const report = await client.upload(kind as Kind, file, {
        ...bodyOf({ properties }, draft),
        ...(takesName && { file: file.name }),
        dryRun,
      });
      if (!dryRun) reach(report.position);
      return { ...report, dryRun };
    });
  };
  return (
    <>
      <Panel title="Send a file" note="CSV, TSV, xlsx or JSON Lines. Sending it again doubles nothing.">
        <form onSubmit={submit}>
          <div class="fields">
            <label>
              {t('Kind')}
              <Choice title="Kind" options={kinds} value={kind} choose={choose} wordFor={listName} />
            </label>
            <label class="wide">
              {t('File')}
              <input type="file" name="file" required />
            </label>
          </div>
          <p class="note">{summaryOf('imports', kind, purpose)}</p>
          {columns && (
            <p class="note">
              {t('Columns, with those that may be left out in brackets:')} <code>{columns}</code>
            </p>
          )}
          <Fields schema={{ properties }} draft={draft} change={setDraft} />
          <div class="actions">
            <button class="primary">{t('Send')}</button>
            <button name="check">{t('Check only')}</button>
            {isBusy && <progress aria-label={t('Loading…')} />}
          </div>
        </form>
        {error && <Failure error={error} />}
      </Panel>
      {value &&
        ('report' in value ? (
          <FileOutcome dryRun={value.dryRun} lines={value.report} />
        ) : (
          <RowOutcome report={value} />
        ))}
    </>
  );
}
