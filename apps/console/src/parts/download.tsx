import type { ListName, QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useAction } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';
import { Failure } from './states';

const KEEP_MS = 60_000;

/** A plain link could not carry the token, so a file is fetched first and then handed to the browser. */
export function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

interface CsvProps<Name extends ListName> {
  readonly list: Name;
  readonly query?: QueryOf<Name>;
  /** Of the file, without its ending. */
  readonly name?: string;
}

export function CsvButton<Name extends ListName>({ list, query, name = list }: CsvProps<Name>): JSX.Element {
  const { client, asOf } = useSession();
  const { error, isBusy, run } = useAction();
  const save = async (): Promise<void> =>
    download(`${name}.csv`, await client.csv(list, { ...query, asOf: asOf?.toString() }));
  return (
    <>
      <button type="button" class="quiet" aria-busy={isBusy} onClick={() => run(save)}>
        {t('Download CSV')}
      </button>
      {error && <Failure error={error} />}
    </>
  );
}
