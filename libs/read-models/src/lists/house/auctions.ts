import {
  AppliedToBid,
  asShownToBidder,
  AUCTION_OUTCOMES,
  AuctionEnded,
  AuctionExtended,
  type AuctionLot,
  AuctionOpened,
  BEST_PRICES,
  BidAwarded,
  BidsOpened,
  BidStep,
  BidSubmitted,
  fields,
  MAX_LOTS,
  MAX_STEPS,
  TIE_BREAKS,
} from '@seisan/clearing';
import { type Decimal, Field, type Figures, is, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

const STATUSES = ['open', 'bids-opened', ...AUCTION_OUTCOMES] as const;
const participants = is.listOf(fields.participantId, 0, 10_000);
const steps = is.listOf(is.objectOf(BidStep), 0, MAX_STEPS);

class LotItem {
  @Field(fields.recordId) lot!: string;
  @Field(is.text(1000), 'What one unit is, and what its price means.') description!: string;
  @Field(is.count) units!: number;
  @Field(is.oneOf(BEST_PRICES), 'Which price wins.') best!: AuctionLot['best'];
  @Field(is.oneOf(TIE_BREAKS)) ties!: AuctionLot['ties'];
  @Optional(is.anyJson, 'Where bidders must apply, shown to those that have.') details?: Figures;
  @Optional(fields.accountId, "The defaulter's, which no bidder is shown.") account?: string;
  @Optional(is.signedDecimal) lowestPrice?: Decimal;
  @Optional(is.signedDecimal) highestPrice?: Decimal;
  @Optional(is.positiveDecimal) priceStep?: Decimal;
}

class AuctionItem {
  @Field(fields.recordId) auction!: string;
  @Field(is.text(64)) kind!: string;
  @Field(is.text(32)) rule!: string;
  @Field(fields.participantId) defaulter!: string;
  @Field(is.text(32)) service!: string;
  @Field(participants, 'Those that may bid. A participant sees itself only.') bidders!: readonly string[];
  @Field(participants, 'Likewise, those that have applied.') applicants!: readonly string[];
  @Field(is.flag) mustApply!: boolean;
  @Field(is.instant) opensAt!: string;
  @Field(is.instant) closesAt!: string;
  @Field(is.listOf(is.objectOf(LotItem), 1, MAX_LOTS)) lots!: readonly LotItem[];
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.text(200), 'Of the draws by lot, once the bids are opened.') seed?: string;
}

function shownToBidder(participant: string, item: AuctionItem): AuctionItem | undefined {
  if (!item.bidders.includes(participant)) return undefined;
  const applicants = item.applicants.filter((each) => each === participant);
  const lots = asShownToBidder(item.lots, !item.mustApply || applicants.length > 0);
  return { ...item, bidders: [participant], applicants, lots };
}

export const auctions = defineView({
  name: 'auctions',
  summary: 'Default auctions and their lots. A participant sees those that it may bid in',
  item: AuctionItem,
  audience: 'owners',
  keyOf: ({ auction }) => inOrderOfIssue(auction),
  shownTo: shownToBidder,
  filterBy: ['auction', 'kind', 'defaulter', 'status'],
  project: (on) => [
    on(AuctionOpened, (rows, terms) => rows.put({ ...terms, applicants: [], status: 'open' })),
    on(AuctionExtended, (rows, { auction, closesAt }) => rows.patch(inOrderOfIssue(auction), { closesAt })),
    on(AppliedToBid, (rows, { auction, participant }) =>
      rows.patch(inOrderOfIssue(auction), ({ applicants }) => ({ applicants: [...applicants, participant] })),
    ),
    on(BidsOpened, (rows, { auction, seed }) =>
      rows.patch(inOrderOfIssue(auction), { status: 'bids-opened', seed }),
    ),
    on(AuctionEnded, (rows, { auction, outcome }) =>
      rows.patch(inOrderOfIssue(auction), { status: outcome }),
    ),
  ],
});

class BidItem {
  @Field(fields.recordId) auction!: string;
  @Field(fields.recordId) lot!: string;
  @Field(fields.participantId) participant!: string;
  @Field(fields.accountId) account!: string;
  @Field(steps) steps!: readonly BidStep[];
  @Field(steps, 'The units awarded at each price.') won!: readonly BidStep[];
}

const keyOfBid = ({ auction, lot, participant }: Omit<BidItem, 'won'>): string =>
  `${inOrderOfIssue(auction)} ${lot} ${participant}`;

export const auctionBids = defineView({
  name: 'auction-bids',
  summary: 'Sealed bids and what they won. A participant never sees any but its own',
  item: BidItem,
  audience: 'owners',
  keyOf: keyOfBid,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['auction', 'lot', 'participant'],
  project: (on) => [
    on(BidSubmitted, (rows, bid) =>
      bid.steps.length > 0 ? rows.put({ ...bid, won: [] }) : rows.remove(keyOfBid(bid)),
    ),
    on(BidAwarded, (rows, bid) => rows.patch(keyOfBid(bid), { won: bid.steps })),
  ],
});
