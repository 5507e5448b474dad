import XmlBuilder from 'fast-xml-builder';

/** Elements by name, in the schema's order. A list repeats its element, and what is `undefined` is left out. */
export interface Elements {
  readonly [name: string]: string | number | boolean | undefined | Elements | readonly Elements[];
}

/** No escape can carry these in XML 1.0. */
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const builder = new XmlBuilder({ ignoreAttributes: false, format: true });

/** What a business application header says of its message. */
export interface ApplicationHeader {
  /** Each an `OrgId` or an `FIId`. */
  readonly from: Elements;
  readonly to: Elements;
  readonly id: string;
  readonly createdAt: string;
}

const namespaceOf = (definition: string): Elements => ({
  '@_xmlns': `urn:iso:std:iso:20022:tech:xsd:${definition}`,
});

function appHeader(definition: string, { from, to, id, createdAt }: ApplicationHeader): Elements {
  const inUtc = new Date(createdAt).toISOString().replace('.000Z', 'Z');
  return {
    ...namespaceOf('head.001.001.02'),
    Fr: from,
    To: to,
    BizMsgIdr: id,
    MsgDefIdr: definition,
    CreDt: inUtc,
  };
}

/** A bare `Document`, or with a header an `Envelope` of the two. `definition` is such as `pacs.009.001.08`. */
export function writeDocument(definition: string, message: Elements, header?: ApplicationHeader): string {
  const Document = { ...namespaceOf(definition), ...message };
  const xml = {
    '?xml': { '@_version': '1.0', '@_encoding': 'UTF-8' },
    ...(header ? { Envelope: { AppHdr: appHeader(definition, header), Document } } : { Document }),
  };
  return builder.build(xml).replace(NOT_XML, '\uFFFD');
}

/** A name, cut to the length that a schema allows. Never for an id. */
export function cutTo(limit: number, text: string | undefined): string | undefined {
  return text && Array.from(text).slice(0, limit).join('');
}
