import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { Unreadable } from './unreadable';

export const MAX_XML_CHARACTERS = 500_000;
const MAX_DEPTH = 32;
const MAX_QUOTED = 80;

/** As the parser gives it: the tag's name holds its content, and `:@` its attributes. */
type Parsed = Record<string, unknown>;

const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function withoutReferences(text: string): string {
  return text.replace(/&(#?\w+);/g, (reference, name: string) => {
    const code = name.startsWith('#') ? Number(name.replace('#', '0')) : NaN;
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    if (Object.hasOwn(PREDEFINED, name)) return PREDEFINED[name] ?? '';
    throw new Unreadable(`The entity ${quoted(reference)} is not one of XML's own five.`);
  });
}

/** A document's own words, cut to a length fit for a message. */
export function quoted(text: string): string {
  return text.replace(/\s+/g, ' ').slice(0, MAX_QUOTED);
}

/** An element that remembers being read, so that whatever a reader did not understand can be named. */
export class Element {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Element[];
  private readonly attributes: Readonly<Record<string, string | undefined>>;
  private reading: 'unread' | 'entered' | 'passed-over' = 'unread';

  constructor(parsed: Parsed) {
    this.name = Object.keys(parsed).find((key) => key !== ':@') ?? '';
    this.attributes = (parsed[':@'] ?? {}) as Record<string, string>;
    const content = parsed[this.name] as Parsed[];
    this.text = withoutReferences(
      content.map((node) => (node['#text'] as string | undefined) ?? '').join(''),
    );
    this.children = content.filter((node) => !('#text' in node)).map((node) => new Element(node));
  }

  attribute(name: string): string | undefined {
    return this.attributes[`@_${name}`];
  }

  all(name: string): Element[] {
    const found = this.children.filter((child) => child.name === name);
    for (const child of found) child.reading = 'entered';
    return found;
  }

  /** The first of its name. A second one stays unread. */
  find(name: string): Element | undefined {
    const found = this.children.find((child) => child.name === name);
    if (found) found.reading = 'entered';
    return found;
  }

  get(name: string): Element {
    const found = this.find(name);
    if (!found) throw new Unreadable(`<${quoted(this.name)}> has no <${name}>.`);
    return found;
  }

  /** For children that have no bearing on what is paid, or that have been refused already. */
  passOver(...names: string[]): void {
    for (const child of this.children) if (names.includes(child.name)) child.reading = 'passed-over';
  }

  /** The outermost elements below this one that nothing has read. */
  unread(): Element[] {
    return this.children.flatMap((child) => {
      if (child.reading === 'unread') return [child];
      return child.reading === 'entered' ? child.unread() : [];
    });
  }

  descendants(): Element[] {
    return this.children.flatMap((child) => [child, ...child.descendants()]);
  }
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  parseTagValue: false,
  processEntities: false,
  maxNestedTags: MAX_DEPTH,
});

function parse(text: string): Parsed[] {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    throw new Unreadable(
      `The XML is not well formed at line ${verdict.err.line}: ${quoted(verdict.err.msg)}`,
    );
  }
  try {
    return parser.parse(text) as Parsed[];
  } catch (error) {
    const cause = quoted((error as Error).message);
    throw new Unreadable(`This is not XML of at most ${MAX_DEPTH} levels: ${cause}`);
  }
}

/** The root element. No DTD is read, so no entity is ever expanded or fetched. */
export function readXml(text: string, limit = MAX_XML_CHARACTERS): Element {
  if (text.length > limit) {
    throw new Unreadable(`The document is over the limit of ${limit} characters.`);
  }
  if (/<!(DOCTYPE|ENTITY)/i.test(text))
    throw new Unreadable('A DTD or an entity declaration is not accepted.');
  const [root, ...others] = parse(text.trimStart());
  if (!root || '#text' in root || others.length > 0)
    throw new Unreadable('An XML document has one root element.');
  return new Element(root);
}
