import { Unreadable } from '../unreadable';
import { type Element, quoted, readXml } from '../xml';

/** The element within `Document` that each message begins with, by the first two parts of its definition. */
const ROOTS = {
  'camt.053': 'BkToCstmrStmt',
  'camt.054': 'BkToCstmrDbtCdtNtfctn',
  'sese.025': 'SctiesSttlmTxConf',
} as const;

export type MessageName = keyof typeof ROOTS;

/** Some gateways write the header and the document one after the other, with nothing around them. */
function withOneRoot(text: string): string {
  const body = text.replace(/^\uFEFF?\s*<\?xml[^>]*\?>/, '');
  return /^\s*<(\w+:)?AppHdr[\s>]/.test(body) ? `<Envelope>${body}</Envelope>` : text;
}

/** The outermost elements of a name. A document's supplementary data may hold another, which is not the message. */
function outermost(element: Element, name: string): Element[] {
  if (element.name === name) return [element];
  return element.name === 'Document' ? [] : element.children.flatMap((child) => outermost(child, name));
}

/** Takes a bare `Document`, or one in any envelope. An `AppHdr` beside it must name the same message. */
export function openMessage(
  text: string,
  limit?: number,
): { name: MessageName | undefined; message: Element } {
  const root = readXml(withOneRoot(text), limit);
  const [document = root, another] = outermost(root, 'Document');
  if (another) throw new Unreadable('The envelope holds more than one <Document>. Send each alone.');
  const name = (Object.keys(ROOTS) as MessageName[]).find((each) => document.find(ROOTS[each]));
  if (document.name !== 'Document' || name === undefined) return { name: undefined, message: document };

  const announced = outermost(root, 'AppHdr')[0]?.find('MsgDefIdr')?.text;
  if (announced !== undefined && !announced.startsWith(name)) {
    throw new Unreadable(`Its <AppHdr> announces ${quoted(announced)}, and its <Document> is a ${name}.`);
  }
  return { name, message: document.get(ROOTS[name]) };
}
