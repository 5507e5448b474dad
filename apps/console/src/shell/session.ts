import type { SeisanApi } from '@seisan/typed-client';
import { type ComponentChildren, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Description } from './description';
import type { StaleAwareClient } from './stale-lists';

export interface Account {
  readonly client: StaleAwareClient;
  readonly caller: SeisanApi['singles']['whoami']['output'];
  readonly description: Description;
  /** Where the journal ended at sign-in. */
  readonly signedInAt: number;
}

export interface Session extends Account {
  /** The latest position known. Views are read again when it moves. */
  readonly head: number;
  /** That of the latest event that brought a price. */
  readonly pricedAt: number;
  /** The past position that every view shows, if the reader has gone back. */
  readonly asOf?: number;
  readonly reach: (position: number) => void;
  /** Opens the side sheet. */
  readonly show: (title: string, content: ComponentChildren) => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

/** It goes up when a list that was stale has been rebuilt, and every answer is then read again. */
export const RenewalContext = createContext(0);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error('Nobody is signed in.');
  return session;
}
