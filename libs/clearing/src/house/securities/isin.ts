import { is } from '@seisan/kernel';

/** With A as 10 and Z as 35, its digits pass Luhn's check. */
function hasCheckDigit(code: string): boolean {
  const digits = Array.from(code, (character) => parseInt(character, 36)).join('');
  const total = Array.from(digits, Number)
    .reverse()
    .map((digit, place) => digit * (1 + (place % 2)))
    .reduce((sum, weighted) => sum + (weighted > 9 ? weighted - 9 : weighted), 0);
  return total % 10 === 0;
}

/** ISO 6166. */
export const isin = is.where(
  is.matching(/^[A-Z]{2}[A-Z0-9]{9}\d$/, '', 'JP0000000000'),
  'an ISIN of 12 capitals and digits, with the right check digit',
  hasCheckDigit,
);
