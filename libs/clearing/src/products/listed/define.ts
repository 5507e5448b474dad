import type * as kernel from '@seisan/kernel';
import { definitionsFor } from '../../house/define';
import type { WithCash } from '../cash/define';
import type { RecentCloses } from './corrections/state';
import type { CloseOutState } from './default/state';
import type { ListedState } from './state';

/** What this line's rules can see: its own part, with the house and cash securities, which options on shares deliver. */
export interface WithListed extends WithCash {
  readonly listed: ListedState;
  readonly closes: RecentCloses;
  readonly closeOuts: CloseOutState;
}

export type Stage<Body = unknown> = kernel.Stage<WithListed, Body>;

export const { defineCommand, defineEvent, defineInquiry } = definitionsFor<WithListed>();
