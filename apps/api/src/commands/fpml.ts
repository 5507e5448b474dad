import {
  applyForSwaps,
  type Command,
  fields,
  novateSwaps,
  SWAP_CONVENTIONS,
  type SwapApplication,
} from '@seisan/clearing';
import {
  type ClearingRequest,
  MAX_XML_CHARACTERS,
  NotCleared,
  readClearingRequest,
  Unreadable,
} from '@seisan/formats';
import {
  Field,
  type FieldType,
  is,
  malformed,
  negate,
  Optional,
  reject,
  type Rejection,
  isRejection,
} from '@seisan/kernel';

export const xml: FieldType<string> = {
  expects: `an XML document of at most ${MAX_XML_CHARACTERS} characters, as a string`,
  schema: { type: 'string', minLength: 1, maxLength: MAX_XML_CHARACTERS },
  accepts: (value): value is string =>
    typeof value === 'string' && value !== '' && value.length <= MAX_XML_CHARACTERS,
};

class FpmlDocument {
  @Field(xml, 'An FpML 5 `requestClearing` or `dataDocument`, with one trade or one `tradePackage`.')
  document!: string;

  @Optional(
    is.dictionaryOf(is.text(255), fields.accountId, 100),
    "Accounts by the document's `partyId` or `accountId`, for those that are not account ids themselves.",
  )
  accounts?: Record<string, string>;
}

class FpmlApplication extends FpmlDocument {
  @Field(fields.accountId, 'The side that applies.')
  account!: string;
}

function read(document: string): ClearingRequest | Rejection {
  try {
    return readClearingRequest(document, SWAP_CONVENTIONS);
  } catch (error) {
    if (error instanceof NotCleared)
      return reject('not-cleared', 'IRS-48', error.message, { features: error.features });
    if (error instanceof Unreadable)
      return malformed([{ field: 'document', message: `cannot be read. ${error.message}` }]);
    throw error;
  }
}

/** From the side of `account`, or without one, of whoever pays the first fixed rate. */
function applicationIn({
  document,
  accounts = {},
  account: given,
}: FpmlDocument & { account?: string }): Record<keyof SwapApplication, unknown> | Rejection {
  const request = read(document);
  if (isRejection(request)) return request;
  const known = new Map(Object.entries(accounts));
  const accountOf = (ids: readonly string[]): string | undefined =>
    ids.map((id) => known.get(id)).find(Boolean) ?? ids[0];
  const sides = [
    ...new Set(request.swaps.flatMap(({ payer, receiver }) => [accountOf(payer), accountOf(receiver)])),
  ];
  const account = given ?? sides[0];
  if (sides.length !== 2 || !sides.includes(account)) {
    const message = `must be between ${given ?? 'one account'} and one other, but is between ${sides.join(', ').slice(0, 200)}`;
    return malformed([{ field: 'document', message: `${message}; see \`accounts\`` }]);
  }
  return {
    applicationId: request.id,
    account,
    counterparty: sides.find((side) => side !== account),
    swaps: request.swaps.map(({ payer, receiver, upfrontFee: fee, ...terms }) => {
      const paysFixed = accountOf(payer) === account;
      const upfrontFee = fee && !paysFixed ? { ...fee, amount: negate(fee.amount) } : fee;
      const given = Object.entries<unknown>({ ...terms, paysFixed, upfrontFee });
      return Object.fromEntries(given.filter(([, value]) => value !== undefined));
    }),
  };
}

/** Another way to write a command. It is translated at the door, and the journal records the command itself. */
interface Translation {
  /** For its route, its role check and its CLI form. */
  readonly form: Command;
  readonly command: Command;
  translate(body: object): object | Rejection;
}

function inFpml(command: Command, body: Command['body']): Translation {
  const form = {
    ...command,
    name: `${command.name}-in-fpml`,
    summary: `As \`${command.name}\`, from FpML`,
    body,
  };
  return { form, command, translate: (given) => applicationIn(given as FpmlDocument) };
}

export const FPML_COMMANDS: readonly Translation[] = [
  inFpml(applyForSwaps, FpmlApplication),
  inFpml(novateSwaps, FpmlDocument),
];
