import type { ItemOf, ListName, QueryOf, SeisanApi } from '@seisan/typed-client';
import { useContext, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { RenewalContext, useSession } from './session';

export interface Answer<T> {
  readonly value?: T;
  readonly error?: Error;
  readonly retry: () => void;
}

let unanswered = 0;

/** The page is marked while any first answer is awaited, even one for a panel that shows nothing until then. */
function useWaitingMark(isWaiting: boolean): void {
  useLayoutEffect(() => {
    if (!isWaiting) return undefined;
    const count = (change: number): void =>
      void document.body.classList.toggle('waiting', (unanswered += change) > 0);
    count(1);
    return () => count(-1);
  }, [isWaiting]);
}

/**
 * A new `question` clears the old answer. A new `revision` leaves it in view until the next has come, and waits for
 * the request under way, so that a busy ledger neither starves the view nor piles requests up.
 */
export function useAnswer<T>(load: () => Promise<T>, question: unknown, revision: unknown = 0): Answer<T> {
  const asked = JSON.stringify(question);
  const renewals = useContext(RenewalContext);
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState<{ asked: string; value?: T; error?: Error }>();
  const underWay = useRef({ asked, done: Promise.resolve(), turn: 0 });
  useEffect(() => {
    if (underWay.current.asked !== asked) underWay.current = { asked, done: Promise.resolve(), turn: 0 };
    const line = underWay.current;
    const turn = ++line.turn;
    line.done = line.done.then(async () => {
      if (turn !== line.turn) return;
      const outcome = await load().then(
        (value) => ({ value }),
        (error: unknown) => ({ error: error as Error }),
      );
      if (line === underWay.current) setAnswer({ asked, ...outcome });
    });
  }, [asked, revision, attempt, renewals]);
  useWaitingMark(answer?.asked !== asked);
  const retry = (): void => {
    setAnswer(undefined);
    setAttempt(attempt + 1);
  };
  return { ...(answer?.asked === asked && answer), retry };
}

export type Moment = { readonly asOf: string } | { readonly minPosition: number };

export function useMoment(): Moment {
  const { head, asOf } = useSession();
  return asOf === undefined ? { minPosition: head } : { asOf: String(asOf) };
}

/** Read at the console's moment: the chosen past position, or the latest and again whenever that moves. */
export function useView<T>(load: (moment: Moment) => Promise<T>, question: unknown): Answer<T> {
  const { head, asOf } = useSession();
  const moment = useMoment();
  return useAnswer(() => load(moment), [question, asOf], asOf ?? head);
}

export function useList<Name extends ListName>(list: Name, query?: QueryOf<Name>): Answer<ItemOf<Name>[]> {
  const { client } = useSession();
  return useView((moment) => client.all(list, { ...query, ...moment }), [list, query]);
}

export function useLedger(): Answer<SeisanApi['singles']['ledger']['output']> {
  const { client } = useSession();
  return useView((moment) => client.get('ledger', moment), 'ledger');
}

const TYPING_MS = 200;

/** The text once its typist has paused, so that a request is not sent for every key. */
export function useSettled(typed: string): string {
  const [settled, setSettled] = useState(typed);
  useEffect(() => {
    const pause = setTimeout(() => setSettled(typed), TYPING_MS);
    return () => clearTimeout(pause);
  }, [typed]);
  return settled;
}

/** Days that were closed, oldest first. They are read again only when another closes. */
export function useCloses(): Answer<ItemOf<'closed-days'>[] | undefined> {
  const { client, asOf } = useSession();
  const ledger = useLedger();
  const { businessDate, position } = ledger.value ?? {};
  const closes = useAnswer(async () => {
    if (businessDate === undefined) return undefined;
    return (await client.all('closed-days', { asOf: String(position) })).filter(({ idle }) => !idle);
  }, [businessDate, asOf]);
  return ledger.error ? { error: ledger.error, retry: ledger.retry } : closes;
}

/** Work that a person sets off, and what came of the last time. */
export function useAction<T>(): {
  readonly value?: T;
  readonly error?: Error;
  readonly isBusy: boolean;
  readonly run: (work: () => Promise<T>) => void;
} {
  const [state, setState] = useState<{ value?: T; error?: Error; isBusy: boolean }>({ isBusy: false });
  const run = (work: () => Promise<T>): void => {
    if (state.isBusy) return;
    setState({ isBusy: true });
    work().then(
      (value) => setState({ value, isBusy: false }),
      (error: unknown) => setState({ error: error as Error, isBusy: false }),
    );
  };
  return { ...state, run };
}
