import iconv from 'iconv-lite';
import { type Progress, resultOf, type Source, sourceOf } from './sources/source';
import { Unreadable } from './unreadable';

const PIECE_BYTES = 64 * 1024;
const MOST_BYTES_TO_A_ZERO = 32;
const REPLACEMENT = '\uFFFD';

function markedEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || mark === '0000feff') return 'utf32';
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return 'utf16';
  if (mark.startsWith('efbbbf')) return 'utf8';
  // Unmarked UTF-16 has a zero byte in each digit and separator. A stray NUL must not pass other text off as that.
  const zeros = bytes.filter((byte) => byte === 0).length;
  return zeros > bytes.length / MOST_BYTES_TO_A_ZERO ? 'utf16' : undefined;
}

export function* piecesOf(source: Source, encoding: iconv.Encoding): Generator<[text: string, Progress]> {
  const decoder = iconv.getDecoder(encoding);
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    yield [decoder.write(source.read(offset, PIECE_BYTES)), offset / source.size];
  }
  yield [decoder.end() ?? '', 1];
}

function* decodesAs(source: Source, encoding: string): Generator<Progress, boolean> {
  for (const [text] of piecesOf(source, encoding)) {
    if (text.includes(REPLACEMENT) || text.includes('\0')) return false;
    yield 0;
  }
  return true;
}

/** By its byte-order mark; else UTF-8 if all of it is valid; else CP932, which Japanese publishers use. */
export function* encodingOf(source: Source): Generator<Progress, string> {
  const marked = markedEncoding(source.read(0, 4096));
  for (const encoding of marked ? [marked] : ['utf8', 'cp932']) {
    if (yield* decodesAs(source, encoding)) return encoding;
  }
  throw new Unreadable('This is not UTF-8, UTF-16 or CP932 text. Save it as CSV in UTF-8.');
}

export function decodeText(bytes: Buffer): string {
  if (bytes.subarray(0, 2).toString('latin1') === 'PK') {
    throw new Unreadable('This is a zip file or a workbook, not text.');
  }
  return iconv.decode(bytes, resultOf(encodingOf(sourceOf(bytes))));
}
