import { type Http, TestServer } from '@test/http';
import { basketRepo, closeJgbsAt, jgbMarket, outright, repo } from '@test/jgb-otc';
import { admit, closeAt, future, list, order, trade } from '@test/orders';
import { itWithShared } from '@test/shared';
import { booked, camt053, statementOf } from '@test/statements';
import { XMLParser } from 'fast-xml-parser';
import { contentOf, schemaErrors, yen } from './documents';

/** Every header and document that a test has read, for the schemas to check at the end. */
const documents = new Set<string>();

async function xmlOf(http: Http, path: string): Promise<string> {
  const { status, body } = await http.get(`/v1/${path}`);
  expect(status === 200 || body).toBe(true);
  for (const [part] of body.matchAll(/<(AppHdr|Document) [^]*<\/\1>/g)) documents.add(part);
  return body;
}

describe('with a bank', () => {
  const PAYMENT = 'settlement-instructions/SI-20250402-ALPHA/iso20022';
  let server: TestServer;
  let http: Http;

  /** ALPHA owes ¥200,000 and BRAVO ¥100,000. */
  async function ledger() {
    const started = await TestServer.start();
    await started.operator.run(
      [
        admit('ALPHA', { bic: 'ALPHJPJT', settlementBank: 'BANKJPJT' }),
        admit('BRAVO'),
        admit('CEDAR'),
        list(future),
      ],
      order('record-clearing-house', { bic: 'SEISJPJT' }),
      trade('1', 'FUT', 'ALPHA-H', 'CEDAR-H', 2, '30000'),
      trade('2', 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '30000'),
      closeAt({ FUT: '29900' }),
    );
    return started;
  }
  const paymentIn = async (from: Http, path = PAYMENT) => contentOf(await xmlOf(from, path)).CdtTrfTxInf;
  const headerOf = async (path: string) => new XMLParser().parse(await xmlOf(http, path)).Envelope.AppHdr;
  const bank = (BICFI: string) => ({ FinInstnId: { BICFI } });

  beforeAll(async () => {
    server = await ledger();
    http = server.operator;
  });

  it("a pacs.009 has a UETR that is its own for good, and each side's agent", async () => {
    const { PmtId, ...payment } = await paymentIn(http);
    expect(PmtId.UETR).toMatch(/^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/);
    expect(payment).toMatchObject({
      InstgAgt: bank('BANKJPJT'),
      DbtrAgt: bank('BANKJPJT'),
      CdtrAgt: bank('SEISJPJT'),
      InstdAgt: bank('SEISJPJT'),
    });

    await http.run(admit('DELTA'));
    await server.restartFromJournalAlone();
    expect((await paymentIn(await http.as('participant', 'ALPHA'))).PmtId.UETR).toBe(PmtId.UETR);
    expect((await paymentIn(http, PAYMENT.replace('ALPHA', 'BRAVO'))).PmtId.UETR).not.toBe(PmtId.UETR);
    expect((await paymentIn((await ledger()).operator)).PmtId.UETR).not.toBe(PmtId.UETR);
  });

  it('a message comes with its application header on request', async () => {
    expect(await headerOf(`${PAYMENT}?header=true`)).toEqual({
      Fr: { FIId: bank('BANKJPJT') },
      To: { FIId: bank('SEISJPJT') },
      BizMsgIdr: 'SI-20250402-ALPHA',
      MsgDefIdr: 'pacs.009.001.08',
      CreDt: '2025-04-01T23:00:00Z',
    });
    expect(await headerOf('messages/secl.005?participant=BRAVO&header=true')).toMatchObject({
      Fr: { FIId: bank('SEISJPJT') },
      To: { FIId: { FinInstnId: { ClrSysMmbId: { MmbId: 'BRAVO' } } } },
    });
    expect((await headerOf('messages/auth.068?header=true')).To).toEqual({ OrgId: { Nm: 'Regulator' } });
    expect((await headerOf('messages/auth.068?receiver=REGUJPJT')).To).toEqual({ FIId: bank('REGUJPJT') });
  });

  it('an enveloped camt.054 of version 02 settles each payment of its batch that is right', async () => {
    const paid = (firm: string, amount: number) =>
      `<TxDtls><Refs><EndToEndId>SI-20250402-${firm}</EndToEndId></Refs><AmtDtls><TxAmt><Amt Ccy="JPY">${amount}</Amt></TxAmt></AmtDtls></TxDtls>`;
    const document = `<Envelope><AppHdr><MsgDefIdr>camt.054.001.02</MsgDefIdr></AppHdr>
      <Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.02"><BkToCstmrDbtCdtNtfctn><GrpHdr><MsgId>N1</MsgId></GrpHdr>
      <Ntfctn><Ntry><Amt Ccy="JPY">290000</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts>
      <NtryDtls>${paid('BRAVO', 90_000)}${paid('ALPHA', 200_000)}</NtryDtls></Ntry></Ntfctn></BkToCstmrDbtCdtNtfctn></Document></Envelope>`;
    const { body } = await http.request('POST', '/v1/messages', { document });
    expect(body.results).toMatchObject([{ code: 'not-as-instructed' }, { ok: true }]);
  });

  it('a camt.053 then shows the payment that was not confirmed', async () => {
    const entries = [booked(200_000, 'SI-20250402-ALPHA'), booked(90_000, 'SI-20250402-BRAVO')];
    const xml = camt053(statementOf('2025-04-02', 290_000, entries));
    const { body } = await http.request('POST', '/v1/messages', xml, { 'content-type': 'application/xml' });
    expect(body.report.slice(1)).toEqual([
      'REC-20250402-bank-JPY: on 2025-04-02 the statement has 290000 of JPY and the bank book 200000, a difference of 90000.',
      '  Only in the statement: 90000 on 2025-04-02 SI-20250402-BRAVO',
    ]);
  });
});

describe('OTC JGBs', () => {
  let operator: Http;
  let alpha: Http;
  const read = async (path: string, http = alpha) => contentOf(await xmlOf(http, `messages/${path}`));

  // ALPHA buys ¥1bn of ZERO at 99, and lends ¥1bn against as much again from the 2nd to the 9th, for ¥70,000.
  beforeAll(async () => {
    operator = (await TestServer.start()).operator;
    await operator.run(
      jgbMarket,
      outright('J1', 'ALPHA-H', 'BRAVO-H', { price: '99' }),
      repo('R1', 'ALPHA-H', 'BRAVO-H'),
      basketRepo('G1', 'CEDAR-H', 'BRAVO-H', { rate: '-0.1' }),
    );
    alpha = await operator.as('participant', 'ALPHA');
  });

  it('are in secl.001, a repo with each of its legs', async () => {
    const bought = await read('secl.001?tradeId=J1');
    expect(bought).toMatchObject({
      TradLegDtls: {
        BuySellInd: 'BUYI',
        TradQty: { FaceAmt: '1000000000' },
        DealPric: { Val: { Rate: '99' } },
        PlcOfTrad: { Tp: { Cd: 'OTCO' } },
      },
      SttlmDtls: { SttlmAmt: { Amt: yen(990_000_000), CdtDbtInd: 'DBIT' } },
    });
    expect(JSON.stringify(bought)).not.toContain('BRAVO');
    expect(await read('secl.001?tradeId=R1&leg=end')).toMatchObject({
      TradLegDtls: {
        BuySellInd: 'SELL',
        SttlmDt: { Dt: '2025-04-09' },
        DealPric: { Val: { Rate: '0.365' } },
      },
      SttlmDtls: { SttlmAmt: { Amt: yen(1_000_070_000), CdtDbtInd: 'CRDT' } },
    });
    expect(
      (await read('secl.001?tradeId=G1&participant=CEDAR', operator)).TradLegDtls.DealPric.Val.Rate,
    ).toBe('-0.1');
  });

  it('are netted in secl.004', async () => {
    expect((await read('secl.004')).NetPosRpt).toMatchObject([
      {
        SttlmDt: { Dt: '2025-04-02' },
        SctiesMvmntTp: 'RECE',
        NetQty: { FaceAmt: '2000000000' },
        NetPosAmt: { Amt: yen(1_990_000_000) },
      },
      { SttlmDt: { Dt: '2025-04-09' }, SctiesMvmntTp: 'DELI', NetQty: { FaceAmt: '1000000000' } },
    ]);
  });

  it('are in auth.068, with what has been instructed and has not settled', async () => {
    await operator.run(closeJgbsAt({ ZERO: '99.5' }));
    expect((await read('auth.068', operator)).Prtfl[0]).toMatchObject({
      Id: { Id: 'ALPHA-H' },
      Pos: {
        PdctId: 'jgb-otc:ZERO',
        GrssNtnl: yen(3e9),
        NetNtnl: { Amt: yen(1e9), Sgn: 'true' },
        GrssMktVal: yen(2_985_000_000),
      },
    });
  });
});

itWithShared('writes headers and documents that their schemas accept', async () => {
  expect([...documents].filter((xml) => xml.startsWith('<AppHdr'))).toHaveLength(4);
  for (const xml of documents) expect(await schemaErrors(xml)).toEqual([]);
});
