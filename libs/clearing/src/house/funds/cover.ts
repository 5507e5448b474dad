import { compareText, type Decimal, decimal, entryOf, sumOf } from '@seisan/kernel';
import { toYen } from '../margin/model/simulation';

export interface StressedAccount {
  /** A customer's gain, or its spare margin, is not the participant's to use. */
  readonly house: boolean;
  /** Yen, without add-ons. */
  readonly margin: Decimal;
  /** Yen, by scenario. */
  readonly losses: readonly number[];
}

export interface StressedParticipant {
  readonly participant: string;
  readonly group: string;
  readonly accounts: readonly StressedAccount[];
}

export interface Cover {
  /** Yen: what the largest groups would lose beyond their margin, in the scenario where that is most. */
  readonly cover: Decimal;
  readonly scenario: string;
  readonly groups: readonly { readonly group: string; readonly uncovered: Decimal }[];
}

/** 担保超過リスク額 (IRS fund table 3). */
function uncoveredLoss({ accounts }: StressedParticipant, scenario: number): number {
  const total = accounts.reduce((sum, { house, margin, losses }) => {
    const excess = (losses[scenario] ?? 0) - Number(margin);
    return sum + (house ? excess : Math.max(excess, 0));
  }, 0);
  return Math.max(total, 0);
}

/** The groups fail in one and the same scenario: a market cannot both crash and soar. Needs at least one. */
export function coverOf(
  participants: readonly StressedParticipant[],
  scenarios: readonly string[],
  groupsCovered: number,
): Cover {
  const covers = scenarios.map((scenario, place): Cover => {
    const byGroup = new Map<string, { loss: number }>();
    for (const each of participants)
      entryOf(byGroup, each.group, () => ({ loss: 0 })).loss += uncoveredLoss(each, place);
    const groups = [...byGroup]
      .sort(([a, first], [b, second]) => second.loss - first.loss || compareText(a, b))
      .slice(0, groupsCovered)
      .map(([group, { loss }]) => ({ group, uncovered: toYen(loss) }))
      .filter(({ uncovered }) => uncovered !== '0');
    return { cover: decimal(sumOf(groups.map(({ uncovered }) => uncovered))), scenario, groups };
  });
  return covers.reduce((worst, each) => (Number(each.cover) > Number(worst.cover) ? each : worst));
}
