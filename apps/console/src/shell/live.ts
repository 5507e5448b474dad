import { Refusal } from '@seisan/typed-client';
import { useEffect, useState } from 'preact/hooks';
import type { Account } from './session';

/** However fast events come, the views are read again no more often than this. */
const REFRESH_MS = 400;

/** For a market, which may not read events and so asks for the ledger's position. */
const POLL_MS = 2000;

interface Live {
  readonly head: number;
  readonly pricedAt: number;
  readonly isConnected: boolean;
  readonly reach: (position: number) => void;
}

export function useLive(
  { client, description, signedInAt }: Account,
  onRefused: (error: Error) => void,
): Live {
  const [seen, setSeen] = useState({ head: signedInAt, pricedAt: 0 });
  const [isConnected, onConnected] = useState(true);
  const reach = (position: number, pricedAt = 0): void =>
    setSeen((was) => ({ head: Math.max(was.head, position), pricedAt: Math.max(was.pricedAt, pricedAt) }));

  useEffect(() => {
    const leaving = new AbortController();
    const listen = async (): Promise<void> => {
      let [latest, pricedAt, isDue] = [0, 0, false];
      for await (const event of client.follow(
        { from: signedInAt + 1 },
        { signal: leaving.signal, onConnected },
      )) {
        latest = event.position;
        if (/Price|Curve|Closes/.test(event.type)) pricedAt = latest;
        if (isDue) continue;
        isDue = true;
        setTimeout(() => {
          isDue = false;
          reach(latest, pricedAt);
        }, REFRESH_MS);
      }
    };
    const poll = async (): Promise<void> => {
      while (!leaving.signal.aborted) {
        const ledger = await client.get('ledger').catch((error: unknown) => {
          if (error instanceof Refusal && error.problem.status === 401) throw error;
        });
        onConnected(ledger !== undefined);
        if (ledger?.position !== undefined) reach(ledger.position);
        await new Promise((resume) => setTimeout(resume, POLL_MS));
      }
    };
    (description.find('lists', 'events') ? listen() : poll()).catch((error: unknown) => {
      if (!leaving.signal.aborted) onRefused(error as Error);
    });
    return () => leaving.abort();
  }, [client]);

  return { ...seen, isConnected, reach };
}
