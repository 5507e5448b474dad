import { CloseSigned, SignedClose } from '@seisan/clearing';
import { defineView } from '../../view';

export const checkpoints = defineView({
  name: 'checkpoints',
  summary:
    'The signature of each close. Kept elsewhere, they show up a journal that is later cut or rewritten',
  item: SignedClose,
  audience: 'public',
  keyOf: ({ date }) => date,
  filterBy: ['date'],
  project: (on) => [on(CloseSigned, (rows, signed) => rows.put(signed))],
});
