import { CloseSigned, SignedClose } from '@seisan/clearing';
import { defineView } from '../../view';

export const checkpoints = defineView({
  name: 'checkpoints',
  summary:
    'The signature of each close. A copy kept elsewhere shows whether the journal is later shortened or rewritten',
  item: SignedClose,
  audience: 'public',
  keyOf: ({ date }) => date,
  filterBy: ['date'],
  project: (on) => [on(CloseSigned, (rows, signed) => rows.put(signed))],
});
