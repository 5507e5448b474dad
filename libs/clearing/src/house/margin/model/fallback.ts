import { Field, is, Optional } from '@seisan/kernel';
import { instrumentId } from '../../../fields';

/** Something that stood in for data which a model would rather have had. */
export class Fallback {
  @Field(instrumentId, 'The risk factor that lacked it.') factor!: string;
  @Field(is.text(64), 'What was used, such as `price-range` or `volatility-range`.') fallback!: string;
  @Optional(is.count, 'How many past moves there were.') moves?: number;
}
