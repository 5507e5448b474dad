import { type Decimal, is, isRejection, malformed, Optional, reject, type Rejection } from '@seisan/kernel';
import { accountId, yenOrNone } from '../../fields';
import { YEN } from '../books/chart';
import { collateralValueOf, depositOf, holdingsIn, PURPOSES } from '../collateral/deposits';
import { defineCommand, defineEvent, inOneUnit, type Stage } from '../define';
import { productLines } from '../lines';
import { namesOf, participantNamed } from '../membership/members';
import { qualificationsInUse } from '../open-business/open-items';
import { isPayment } from '../settlement/state';
import type { HouseState } from '../state';
import { APPLYING_DEPOSITS } from './apply-deposits';
import { auctionsOf } from './auctions/running';
import { caseOf, caseSubjects } from './case';
import { ExpectedLosses, refuseUnlessExpectable } from './expected-losses';
import {
  crossMarginLossesOf,
  defaulterAccountsOf,
  type LossFigures,
  lossFigures,
  type Worth,
} from './forecast';
import { findOrReopen, holdEstates } from './late-claims';
import { accountsOf, coverCustomer, lossesAfterOwnResources } from './own-resources';
import { SETTING_OFF } from './set-off';
import type { DefaultCase } from './state';

class DetermineLoss extends ExpectedLosses {
  @Optional(is.flag, 'For a charge that cannot wait, and is trued up later (SEC-79(5)). `expected` needs it.')
  provisional?: boolean;

  @Optional(
    is.dictionaryOf(accountId, yenOrNone, 2000),
    "By swap account that cross-margined a survivor's futures: the part of the swaps loss that stems from them, in place of the figure that is worked out.",
  )
  crossMarginLosses?: Record<string, Decimal>;
}

interface Determination extends LossFigures {
  readonly defaulter: string;
  readonly provisional: boolean;
  readonly crossMarginLosses: Readonly<Record<string, Decimal>>;
}

export const LossDetermined = defineEvent<Determination>({
  type: 'LossDetermined',
  summary: "The loss that a defaulter's own resources leave was fixed, finally or provisionally.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter, provisional, ownResources, losses, crossMarginLosses }) {
    const found = caseOf(state, defaulter);
    Object.assign(found, { status: 'determined', provisional, ownResources, losses, crossMarginLosses });
    if (!provisional) found.finalOn ??= state.day.businessDate;
  },
});

/** Only yen can meet a final loss. An estimate counts what is unsold as it was last valued. */
function worthIn(state: HouseState, provisional = false): Worth {
  return (account, purpose) =>
    provisional ? collateralValueOf(state, account, purpose) : depositOf(state, account, purpose, YEN);
}

function refuseIfStillOpen(state: HouseState, defaulter: string): Rejection | undefined {
  const names = namesOf(state, defaulter);
  const services = qualificationsInUse(state, [...names, ...participantNamed(state, defaulter).accounts]);
  const deliveries = [...state.settlement.instructions.values()]
    .map(({ instruction }) => instruction)
    .filter((instruction) => !isPayment(instruction) && names.includes(instruction.participant));
  const named = [
    ...deliveries.map(({ id }) => id),
    ...auctionsOf(state, defaulter).map(({ auction }) => auction),
    ...productLines().flatMap(({ closeOut }) => closeOut.unfinished(state, defaulter)),
  ];
  const open = [...services, ...named.slice(0, 20)];
  if (open.length === 0) return undefined;
  const detail = `${defaulter} has business to be ported or closed out, or a close-out that no close has marked: ${open.join(', ')}.`;
  return reject('close-out-unfinished', 'SEC-76', detail, { open });
}

/** Nobody else pays while the defaulter has something left that could. */
function refuseIfUnsold(state: HouseState, found: DefaultCase): Rejection | undefined {
  const standing = defaulterAccountsOf(state, found, [], worthIn(state));
  const isShort = (account: string): boolean =>
    [...coverCustomer(standing(account)).results.values()].some((each) => each.lt(0));
  const hasLoss = [...lossesAfterOwnResources(state, found, standing).values()].some((loss) => loss.gt(0));
  const [unsold] = [
    ...accountsOf(state, found.defaulter, 'customer').filter(isShort),
    ...(hasLoss ? accountsOf(state, found.defaulter, 'house') : []),
  ].flatMap((account) =>
    PURPOSES.flatMap((purpose) =>
      [...holdingsIn(state, { account, purpose }).keys()]
        .filter((asset) => asset !== YEN)
        .map((asset) => ({ account, purpose, asset })),
    ),
  );
  if (!unsold) return undefined;
  const detail = `${unsold.account} has a loss to meet, and ${unsold.asset} deposited for ${unsold.purpose} is not yet sold.`;
  return reject('collateral-unsold', 'SEC-78', detail, unsold);
}

function refuseUnlessCrossMargined(
  { crossMargined }: DefaultCase,
  { crossMarginLosses = {} }: DetermineLoss,
): Rejection | undefined {
  const stranger = Object.keys(crossMarginLosses).find((account) => !Object.hasOwn(crossMargined, account));
  if (stranger === undefined) return undefined;
  return malformed([
    { field: 'crossMarginLosses', message: `names ${stranger}, which cross-margined no survivor's futures` },
  ]);
}

const fixLoss: Stage<DetermineLoss> = {
  name: 'fix-loss',
  plan: (
    state,
    _context,
    { participant: defaulter, provisional = false, expected = [], crossMarginLosses: given },
  ) =>
    inOneUnit(() => {
      const found = caseOf(state, defaulter);
      const figures = lossFigures(state, found, expected, worthIn(state, provisional));
      const crossMarginLosses = { ...crossMarginLossesOf(state, found, expected, figures), ...given };
      return [LossDetermined({ defaulter, provisional, ...figures, crossMarginLosses })];
    }),
};

export const determineLoss = defineCommand({
  name: 'determine-loss',
  summary: "Set off, use a defaulter's own deposits, and fix the loss that is left in each service (SEC-78)",
  body: DetermineLoss,
  decide(state, body) {
    const { participant, provisional, expected } = body;
    if (expected && !provisional)
      return malformed([{ field: 'expected', message: 'is for a provisional loss only' }]);
    const opened = findOrReopen(state, participant);
    if (isRejection(opened)) return opened;
    const [found, reopening] = opened;
    const refusal = provisional
      ? refuseUnlessExpectable(state, found, expected)
      : (refuseIfStillOpen(state, participant) ?? refuseIfUnsold(state, found));
    return refusal ?? refuseUnlessCrossMargined(found, body) ?? reopening;
  },
  stages: [...SETTING_OFF, fixLoss, ...APPLYING_DEPOSITS, holdEstates],
});
