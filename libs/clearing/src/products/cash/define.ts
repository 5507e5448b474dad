import type * as kernel from '@seisan/kernel';
import { definitionsFor } from '../../house/define';
import type { HouseState } from '../../house/state';
import type { CashState } from './state';

/** What this line's rules can see: its own part, with the house. */
export interface WithCash extends HouseState {
  readonly cash: CashState;
}

export type Stage<Body = unknown> = kernel.Stage<WithCash, Body>;

export const { defineCommand, defineEvent, defineInquiry } = definitionsFor<WithCash>();
