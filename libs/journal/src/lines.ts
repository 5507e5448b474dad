import { isAscii } from 'node:buffer';

// A string of over 128 KiB gets fresh memory from the system, which costs more than all the copying. So a commit's
// text is never one string.
const PIECE_BYTES = 64 * 1024;
const NEWLINE = 0x0a;
const SEPARATOR = Buffer.of(NEWLINE);

/** As UTF-8, with no newline at the end. */
export function joinLines(lines: readonly string[]): Buffer {
  const pieces: Buffer[] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    // A line that is a piece by itself, as a block of trades is, is not joined to anything.
    let length = lines[end++]?.length ?? 0;
    while (end < lines.length && (length += lines[end]?.length ?? 0) < PIECE_BYTES) end++;
    pieces.push(
      Buffer.from(end === start + 1 ? (lines[start] ?? '') : lines.slice(start, end).join('\n')),
      SEPARATOR,
    );
  }
  return Buffer.concat(pieces).subarray(0, -1);
}

export function splitLines(content: Uint8Array): string[] {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  // Most commits are all ASCII, which needs no decoding.
  const encoding = isAscii(bytes) ? 'latin1' : 'utf8';
  const lines: string[] = [];
  for (let start = 0; start <= bytes.length;) {
    const newline = bytes.indexOf(NEWLINE, start + PIECE_BYTES);
    const end = newline < 0 ? bytes.length : newline;
    for (const line of bytes.toString(encoding, start, end).split('\n')) lines.push(line);
    start = end + 1;
  }
  return lines;
}
