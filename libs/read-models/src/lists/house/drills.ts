import { drill, type DrillShare, fields, type Service, serviceName, TIERS } from '@seisan/clearing';
import { type Decimal, Field, forbidden, is, Optional } from '@seisan/kernel';
import type { List } from '../../list';
import { DRILL_FILTERS, type DrillTerms, inOrder, suppose } from './drill-terms';

class DrillItem {
  @Field(fields.participantId) defaulter!: string;
  @Field(serviceName) service!: Service;
  @Field(is.oneOf(['defaulter', ...TIERS, 'uncovered'])) tier!: DrillShare['tier'];
  @Field(fields.participantId, 'Or `CCP`.') participant!: string;
  @Optional(fields.accountId, 'The house or netting account that would bear it.') account?: string;
  @Field(is.unsignedDecimal, 'Yen.') amount!: Decimal;
}

export const drills: List<DrillItem> = {
  name: 'drills',
  summary:
    'Who would pay what if `defaulters` failed under a registered `scenario`, under `moves`, or at the latest prices',
  item: DrillItem,
  audience: 'owners',
  heavy: true,
  filters: DRILL_FILTERS,
  *select(tables, { filters, asOf, after, owned }) {
    const terms = filters as DrillTerms;
    // Moving one price or one account at a time would let a participant read another's business off its own share.
    if (terms.moves !== undefined && owned)
      throw forbidden('A participant drills on registered scenarios only.');
    if ((terms.porting ?? terms.winners) !== undefined && owned)
      throw forbidden('A participant drills with nothing ported or auctioned.');
    const supposed = suppose(tables, asOf, terms, owned !== undefined);
    const shares = supposed ? drill(supposed.state, supposed.defaulters, supposed.scenario) : [];
    yield* inOrder(
      shares.filter(({ participant }) => owned?.has(participant) ?? true),
      after,
    );
  },
};
