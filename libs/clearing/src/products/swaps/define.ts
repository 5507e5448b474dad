import type * as kernel from '@seisan/kernel';
import { definitionsFor } from '../../house/define';
import type { WithListed } from '../listed/define';
import type { SwapsState } from './state';

/** What this line's rules can see: its own part, with the house and the futures that are cross-margined. */
export interface WithSwaps extends WithListed {
  readonly swaps: SwapsState;
}

export type Stage<Body = unknown> = kernel.Stage<WithSwaps, Body>;

export const { defineCommand, defineEvent, defineInquiry } = definitionsFor<WithSwaps>();
