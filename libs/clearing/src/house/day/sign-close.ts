import { type DomainEvent, Field, is, type IsoDate, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { raiseAlert } from '../notices/alerts';
import type { HouseState } from '../state';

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

class SignClose extends SignedClose {
  @Optional(
    hex(128, 'an Ed25519 signature'),
    'For a new key: by the key before it, of the text `seisan-key 1 <ledgerId> <old key> <new key>`.',
  )
  endorsement?: string;
}

export const SigningKeyAdopted = defineEvent<{ publicKey: string; replaces?: string; endorsement?: string }>({
  type: 'SigningKeyAdopted',
  summary: 'Closes are signed with this key from now on.',
  audience: 'public',
  evolve({ day }, { publicKey }) {
    day.signing.publicKey = publicKey;
  },
});

export const CloseSigned = defineEvent<SignedClose>({
  type: 'CloseSigned',
  summary: 'The journal up to a close was signed.',
  audience: 'public',
  evolve({ day: { signing } }, { date, position }) {
    signing.unsigned.delete(date);
    signing.signedTo = Math.max(signing.signedTo, position);
  },
});

function alertOfUnendorsedKey(
  state: HouseState,
  { date, publicKey }: SignedClose,
  replaces: string,
): DomainEvent[] {
  return raiseAlert(state, {
    about: `signing-key:${publicKey}`,
    kind: 'signing-key-unendorsed',
    text: `The close of ${date} was signed with a new key, ${publicKey}, which the key before it did not endorse.`,
    figures: { publicKey, replaces, date },
  });
}

export const signClose = defineCommand({
  name: 'sign-close',
  summary: 'Record the signature of a close',
  body: SignClose,
  internal: true,
  decide(state, { endorsement, ...signed }) {
    const { signing } = state.day;
    const { date, publicKey } = signed;
    if (!signing.unsigned.has(date)) {
      return reject('nothing-to-sign', OWN_RULE, `No close of ${date} awaits a signature.`, { date });
    }
    const replaces = signing.publicKey;
    if (publicKey === replaces) return [CloseSigned(signed)];
    return [
      SigningKeyAdopted({ publicKey, replaces, endorsement }),
      ...(replaces === undefined || endorsement !== undefined
        ? []
        : alertOfUnendorsedKey(state, signed, replaces)),
      CloseSigned(signed),
    ];
  },
});
