import { Field, is, type IsoDate, OWN_RULE, reject } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';

const hex = (digits: number, what: string): ReturnType<typeof is.matching> =>
  is.matching(new RegExp(`^[0-9a-f]{${digits}}$`), `${what}, as ${digits} hex digits`, '0'.repeat(digits));

export const publicKeyHex = hex(64, 'an Ed25519 public key');

/** The clearing house's word that its journal had this hash when a day closed. */
export class SignedClose {
  @Field(is.text(64))
  ledgerId!: string;

  @Field(is.date)
  date!: IsoDate;

  @Field(is.count, 'Where the commit that closed the day ends.')
  position!: number;

  @Field(hex(64, 'a SHA-256 hash'), "That commit's, which stands for all before it.")
  hash!: string;

  @Field(publicKeyHex)
  publicKey!: string;

  @Field(
    hex(128, 'an Ed25519 signature'),
    'Of the text `seisan-close 1 <ledgerId> <date> <position> <hash>`.',
  )
  signature!: string;
}

export const SigningKeyAdopted = defineEvent<{ publicKey: string; replaces?: string }>({
  type: 'SigningKeyAdopted',
  audience: 'public',
  evolve({ day }, { publicKey }) {
    day.signing.publicKey = publicKey;
  },
});

export const CloseSigned = defineEvent<SignedClose>({
  type: 'CloseSigned',
  audience: 'public',
  evolve({ day: { signing } }, { date, position }) {
    signing.unsigned.delete(date);
    signing.signedTo = Math.max(signing.signedTo, position);
  },
});

export const signClose = defineCommand({
  name: 'sign-close',
  summary: 'Record the signature of a close',
  body: SignedClose,
  internal: true,
  decide({ day: { signing } }, signed) {
    const { date, publicKey } = signed;
    if (!signing.unsigned.has(date)) {
      return reject('nothing-to-sign', OWN_RULE, `No close of ${date} awaits a signature.`, { date });
    }
    const replaces = signing.publicKey;
    return [
      ...(publicKey === replaces ? [] : [SigningKeyAdopted({ publicKey, replaces })]),
      CloseSigned(signed),
    ];
  },
});
