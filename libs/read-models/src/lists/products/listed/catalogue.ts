import { Contract, DEFAULT_CATALOGUE, keyOfContract, LedgerOpened, ProductDefined } from '@seisan/clearing';
import { defineView } from '../../../view';

export const products = defineView({
  name: 'products',
  summary: 'The catalogue: the terms with which series are listed from a price file',
  item: Contract,
  audience: 'public',
  keyOf: keyOfContract,
  filterBy: ['code', 'kind', 'underlying'],
  project: (on) => [
    on(LedgerOpened, (rows) => {
      for (const contract of DEFAULT_CATALOGUE) rows.put(contract);
    }),
    on(ProductDefined, (rows, contract) => rows.put(contract)),
  ],
});
