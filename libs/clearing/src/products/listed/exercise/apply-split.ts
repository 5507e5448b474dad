import { Field, is, malformed, reject } from '@seisan/kernel';
import { Judgement, underlyingId } from '../../../fields';
import { defineCommand } from '../define';
import { seriesOf } from '../series';
import { refuseUnlessSplittable, SplitAnnounced, SPLITTING } from './splits';

class ApplySplit extends Judgement {
  @Field(underlyingId, 'The share, which has gone ex today.')
  underlying!: string;

  @Field(is.integer(1, 1000), 'This many shares became `sharesAfter`.')
  sharesBefore!: number;

  @Field(is.integer(1, 1000))
  sharesAfter!: number;
}

/** Every lot that is open counts as an old one, so this should come before the day's trades in those options. */
export const applySplit = defineCommand({
  name: 'apply-split',
  summary: 'Adjust at once for a split whose ex-date is today, and which was not announced in time',
  body: ApplySplit,
  decide(state, body) {
    if (body.sharesBefore === body.sharesAfter)
      return malformed([{ field: 'sharesAfter', message: 'must differ from sharesBefore' }]);
    const split = { ...body, exDate: state.day.businessDate };
    const declared = [...state.listed.declarations.keys()].find(
      (id) => seriesOf(state, id).underlying === body.underlying,
    );
    if (declared !== undefined) {
      const detail = `${declared} has declarations of exercise or waiver today, which a split would leave in old lots.`;
      return reject('exercise-declared', 'SEC-79-2', detail, { instrument: declared });
    }
    return refuseUnlessSplittable(state, split) ?? [SplitAnnounced(split)];
  },
  stages: SPLITTING,
});
