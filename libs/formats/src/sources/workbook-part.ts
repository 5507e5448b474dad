import { parser as xmlParser } from 'sax';
import { MAX_ROW_CHARACTERS, type Progress } from './source';
import { damaged, type Zip } from './zip';

const MAX_DEPTH = 32;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. */
interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** Of the last `si` or `c` to open: `text` is that of its `t` elements, and `value` that of its `v`. */
  close?(name: string, text: string | undefined, value: string | undefined): void;
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams one XML part of a workbook past a visitor. No entity that a document declares is expanded. */
export function* visitPart(zip: Zip, part: string, visitor: Visitor): Generator<Progress> {
  const parser = xmlParser(true);
  const path: string[] = [];
  // A cell may hold its text inline and again as a value, and the two must not be joined.
  let texts: { t?: string; v?: string } = {};
  parser.onerror = () => {
    throw damaged();
  };
  parser.onopentag = (tag) => {
    const name = local(tag.name);
    if (path.push(name) > MAX_DEPTH) throw damaged();
    if (name === 'si' || name === 'c') texts = {};
    visitor.open?.(name, tag.attributes as Attributes);
  };
  parser.ontext = parser.oncdata = (more) => {
    const name = path.at(-1);
    // Japanese Excel keeps a cell's reading, in kana, in `rPh` beside its text.
    if ((name !== 't' && name !== 'v') || path.includes('rPh')) return;
    const text = (texts[name] ?? '') + more;
    if (text.length > MAX_ROW_CHARACTERS) throw damaged();
    texts[name] = text;
  };
  parser.onclosetag = () => {
    const name = path.pop() ?? '';
    visitor.close?.(name, texts.t, texts.v);
  };

  const decoder = new TextDecoder();
  for (const [bytes, progress] of zip.unpack(part)) {
    parser.write(decoder.decode(bytes, { stream: true }));
    yield progress;
  }
  parser.close();
}
