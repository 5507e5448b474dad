import { readConfirmations } from '.';

const yen = (amount: number) => `<Amt Ccy="JPY">${amount}</Amt>`;
const payment = (id: string, amount = '') =>
  `<TxDtls><Refs><EndToEndId>${id}</EndToEndId></Refs>${amount}</TxDtls>`;
/** As version 02 gives an amount. */
const inDetails = (amount: number) => `<AmtDtls><TxAmt>${yen(amount)}</TxAmt></AmtDtls>`;
const entry = (amount: number | string, ...payments: string[]) =>
  `<Ntry><Amt Ccy="JPY">${amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><NtryDtls>${payments.join('')}</NtryDtls></Ntry>`;
const notification = (...entries: string[]) =>
  `<Document><BkToCstmrDbtCdtNtfctn><GrpHdr><MsgId>N1</MsgId></GrpHdr><Ntfctn>${entries.join('')}</Ntfctn></BkToCstmrDbtCdtNtfctn></Document>`;
const header = (definition = 'camt.054.001.08') => `<AppHdr><MsgDefIdr>${definition}</MsgDefIdr></AppHdr>`;

const paid = (xml: string) =>
  readConfirmations(xml).confirmations.map((each) => `${each.instruction} ${each.amount}`);
const one = notification(entry(200, payment('A')));

describe('a camt.054', () => {
  it.each([
    `<Envelope>${header()}${one}</Envelope>`,
    `<s:DataPDU xmlns:s="urn:example"><s:Header/><s:Body>${header()}${one}</s:Body></s:DataPDU>`,
    `<BizMsgEnvlp><Hdr>${header()}</Hdr><Doc>${one}</Doc></BizMsgEnvlp>`,
    `<?xml version="1.0"?>\n${header()}\n${one}`,
  ])('is the same message in an envelope: %#', (xml) => {
    expect(readConfirmations(xml)).toEqual(readConfirmations(one));
  });

  it.each([
    [`<Envelope>${header('sese.025.001.11')}${one}</Envelope>`, 'announces sese.025.001.11'],
    [`<Envelope>${one}${one}</Envelope>`, 'more than one <Document>'],
    [`<Envelope>${header()}</Envelope>`, 'not the <Document> of a camt.054'],
  ])('is refused in an envelope that does not fit it: %#', (xml, cause) => {
    expect(() => readConfirmations(xml)).toThrow(cause);
  });

  it("gives a batch's amounts wherever its version puts them", () => {
    expect(paid(notification(entry(300, payment('A', inDetails(200)), payment('B', yen(100)))))).toEqual([
      'A 200',
      'B 100',
    ]);
  });

  it('loses only the movements that cannot be read', () => {
    const xml = notification(
      entry('2e5', payment('A')),
      entry(300, payment('B', yen(200)), payment('C')),
      entry(300, payment('D', yen(200)), payment('E', yen(200))),
      entry(300, payment('F', yen(400)), payment('G')),
      entry(50, payment('H')),
    );
    expect(paid(xml)).toEqual(['B 200', 'H 50']);
    expect(readConfirmations(xml).passedOver).toEqual([
      'Entry 1: <Amt> must be a number without a sign, not "2e5".',
      'Entry 2, transaction 2: <TxDtls> has no <Amt>.',
      'Entry 3: Its transactions do not add up to its amount.',
      'Entry 4: Its transactions do not add up to its amount.',
    ]);
  });
});
