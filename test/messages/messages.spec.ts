import { type Http, TestServer } from '@test/http';
import { judgement, order } from '@test/orders';
import { itWithShared } from '@test/shared';
import { camt054, contentOf, entry, schemaErrors, sese025, yen } from './documents';
import { ALPHA_IDS, AWKWARD_NAME, LONG, twoDays } from './story';

let server: TestServer;
let operator: Http;
let alpha: Http;

beforeAll(async () => {
  server = await TestServer.start();
  operator = server.operator;
  await operator.run(twoDays);
  alpha = await operator.as('participant', 'ALPHA');
});

/** Every document that a test has read, for the schemas to check at the end. */
const documents = new Set<string>();

async function read(path: string, http = operator) {
  const { status, body, headers } = await http.get(`/v1/${path}`);
  expect(status === 200 ? headers.get('content-type') : body).toBe('application/xml; charset=utf-8');
  documents.add(body);
  return contentOf(body);
}

const routeOf = (id: string) => `settlement-instructions/${id}/iso20022`;
const refusal = async (path: string, http = operator) => (await http.get(`/v1/${path}`)).body;
const instruction = async (query: Record<string, string>) =>
  (await operator.items('settlement-instructions', query))[0];
const bondDelivery = () => instruction({ kind: 'gross', direction: 'deliver' });

describe('an instruction', () => {
  it('is a pacs.009 from whoever pays, by member id where there is no BIC', async () => {
    // 100 points on 2 lots.
    const { CdtTrfTxInf } = await read(routeOf('SI-20250402-BRAVO'));
    expect(CdtTrfTxInf).toMatchObject({
      PmtId: { EndToEndId: 'SI-20250402-BRAVO' },
      IntrBkSttlmAmt: yen(200_000),
      IntrBkSttlmDt: '2025-04-02',
      SttlmTmReq: { TillTm: '13:00:00+09:00' },
    });
    expect(CdtTrfTxInf.Dbtr.FinInstnId).toEqual({
      ClrSysMmbId: { MmbId: 'BRAVO' },
      Nm: 'BRAVO Example Securities',
    });
    expect(CdtTrfTxInf.Cdtr.FinInstnId).toEqual({ ClrSysMmbId: { MmbId: 'CCP' } });
  });

  it('carries the identifiers that have been recorded, and a name as it was given', async () => {
    const { CdtTrfTxInf } = await read(routeOf('SI-20250402-ALPHA'), alpha);
    expect(CdtTrfTxInf.Dbtr.FinInstnId).toEqual({
      BICFI: ALPHA_IDS.bic,
      LEI: ALPHA_IDS.lei,
      Nm: AWKWARD_NAME,
    });
    await operator.run(order('record-clearing-house', { bic: 'SEISJPJT' }));
    expect((await read(routeOf('SI-20250402-CEDAR'))).CdtTrfTxInf).toMatchObject({
      IntrBkSttlmAmt: yen(660_000),
      Dbtr: { FinInstnId: { BICFI: 'SEISJPJT' } },
      Cdtr: { FinInstnId: { ClrSysMmbId: { MmbId: 'CEDAR' } } },
    });
  });

  it('is a sese.023 for securities: net ones free of payment, and a bond against its money', async () => {
    expect(await read(routeOf(`DVP-20250403-${LONG}:S1`))).toMatchObject({
      TxId: expect.stringMatching(/^DVP-20250403-ECHO-\+[0-9a-f]{16}$/),
      SttlmTpAndAddtlParams: { SctiesMvmntTp: 'RECE', Pmt: 'FREE' },
      FinInstrmId: { OthrId: { Id: 'S1' } },
      QtyAndAcctDtls: { SttlmQty: { Qty: { Unit: '300' } } },
    });
    // 99.5, and 104 days' interest at 1.2%.
    const bond = await read(routeOf((await bondDelivery()).id));
    expect(bond).toMatchObject({
      SttlmTpAndAddtlParams: { SctiesMvmntTp: 'DELI', Pmt: 'APMT' },
      FinInstrmId: { ISIN: 'JP0000000018' },
      QtyAndAcctDtls: { SttlmQty: { Qty: { FaceAmt: '100000000' } } },
      SttlmAmt: { Amt: yen(99_841_917), CdtDbtInd: 'CRDT' },
    });
    expect(JSON.stringify(bond)).not.toContain('ECHO');
  });

  it("is hidden from another participant as if it did not exist, like another's reports", async () => {
    const theirs = await refusal(routeOf('SI-20250402-BRAVO'), alpha);
    expect(theirs).toMatchObject({ status: 404, code: 'unknown-instruction' });
    expect(await refusal(routeOf('SI-20250402-NOBODY'), alpha)).toEqual(theirs);
    expect((await refusal('messages/secl.005?participant=BRAVO', alpha)).status).toBe(403);
    expect((await refusal('messages/secl.001?tradeId=T1&side=sell', alpha)).code).toBe('unknown-trade');
  });

  it('takes only an ISIN with the right check digit', async () => {
    const { body } = await operator.send(
      order('update-security', { instrument: 'S1', isin: 'JP0000000017' }),
    );
    expect(body.errors).toMatchObject([{ field: 'isin' }]);
  });
});

describe("a participant's messages", () => {
  it('secl.001 is its own leg of a trade', async () => {
    const leg = await read('messages/secl.001?tradeId=T2', alpha);
    expect(leg).toMatchObject({
      ClrMmb: { BIC: 'ALPHJPJT' },
      ClrAcct: { Id: 'ALPHA-C', Tp: 'CLIE' },
      TradLegDtls: {
        BuySellInd: 'BUYI',
        TradQty: { Unit: '3' },
        DealPric: { Val: { Amt: yen(220) } },
        TradgCpcty: 'AGEN',
      },
      SttlmDtls: { SttlmAmt: { Amt: yen(660_000), CdtDbtInd: 'DBIT' } },
    });
    expect(JSON.stringify(leg)).not.toContain('CEDAR');
    const { tradeId } = await bondDelivery();
    expect(
      (await read(`messages/secl.001?tradeId=${tradeId}&participant=${LONG}`)).TradLegDtls,
    ).toMatchObject({
      DealPric: { Val: { Rate: '99.5' } },
      SttlmDt: { Dt: '2025-04-03' },
    });
  });

  it("secl.004 nets a day's cash trades", async () => {
    // 400 sold at 1,000 and 100 bought at 900.
    expect((await read('messages/secl.004?participant=DELTA&asOf=2025-04-01')).NetPosRpt).toMatchObject([
      { NetQty: { Unit: '300' }, SctiesMvmntTp: 'DELI', NetPosAmt: { Amt: yen(310_000), CdtDbtInd: 'CRDT' } },
      { NetQty: { FaceAmt: '100000000' }, NetPosAmt: { Amt: yen(99_841_917) } },
    ]);
    expect((await refusal('messages/secl.004?participant=DELTA&asOf=2025-04-02')).code).toBe(
      'nothing-to-report',
    );
  });

  it('secl.005 sets margin against collateral, at any past close', async () => {
    // 12% of 35,100 on 2 lots. BRAVO's ¥1m of shares count for 70%.
    const house = async (firm: string) =>
      (await read(`messages/secl.005?participant=${firm}&asOf=2025-04-01`)).RptDtls[1].MrgnClctn;
    expect(await house('ALPHA')).toMatchObject({
      TtlMrgnAmt: { Amt: yen(8_424_000) },
      MrgnRslt: { XcssAmt: yen(576_000) },
    });
    expect(await house('BRAVO')).toMatchObject({
      CollOnDpst: [{ CollTp: 'CASH' }, { CollTp: 'SECU', MktVal: yen(1_000_000), PstHrcutVal: yen(700_000) }],
      MrgnRslt: { DfcitAmt: yen(7_724_000) },
    });
  });

  it('secl.006 sets the clearing fund against its deposit', async () => {
    const [{ requirement }] = await alpha.items('fund-requirements');
    expect((await read('messages/secl.006', alpha)).RptDtls).toMatchObject({
      DfltFndClctn: { TtlDfltFndAmt: yen(requirement) },
      NetXcssOrDfcit: { Amt: yen(requirement - 4_000_000), CdtDbtInd: 'DBIT' },
    });
  });

  it('secl.010 lists what is still to be delivered', async () => {
    expect((await read('messages/secl.010?participant=DELTA')).RptDtls.SttlmOblgtnDtls).toMatchObject([
      { SttlmOblgtnId: 'DVP-20250403-DELTA:S1', Qty: { Unit: '300' }, SctiesMvmntTp: 'DELI', Pmt: 'FREE' },
      { Qty: { FaceAmt: '100000000' }, SttlmAmt: { Amt: yen(99_841_917) }, Pmt: 'APMT' },
    ]);
  });
});

describe("a regulator's messages", () => {
  const of = (items: any[], id: string, field = 'MrgnAcctId') => items.find((item) => item[field].Id === id);
  const total = (items: any[], field: string) => items.reduce((sum, item) => sum + Number(item[field]), 0);

  it.each([
    ['auth.054', 'record-profile', ['ALPHA', 'BRAVO', 'CEDAR', 'DELTA', LONG]],
    ['auth.064', 'record-clearing-house', ['CCP']],
    ['auth.067', 'update-security', ['S1']],
  ])('%s says what is missing, and how to record it', async (name, command, missing) => {
    expect(await refusal(`messages/${name}`)).toMatchObject({
      code: 'reference-data-missing',
      figures: { command, missing },
    });
  });

  it('auth.054 lists members and accounts', async () => {
    const graded = (participant: string, ids = {}) =>
      order('record-profile', {
        participant,
        creditQuality: 'HIGR',
        futuresCommissionMerchant: false,
        ...ids,
      });
    await operator.run(
      graded('ALPHA', ALPHA_IDS),
      ['BRAVO', 'CEDAR', 'DELTA', LONG].map((firm) => graded(firm)),
    );
    expect((await read('messages/auth.054')).ClrMmb.slice(0, 2)).toMatchObject([
      {
        Id: { LEI: ALPHA_IDS.lei },
        MmbshVldFr: '2025-04-01',
        ClrAcctOwnr: [{ AcctTp: 'NOSA' }, { AcctTp: 'HOUS' }],
      },
      { Id: { Prtry: { Id: 'BRAVO' } }, CdtQlty: 'HIGR', FutrsComssnMrchntInd: 'false' },
    ]);
  });

  it("auth.055 gives the day's peaks and its close", async () => {
    // At 33,000: ¥7.92m of risk and ¥4.2m lost, against ¥8.424m required and ¥9m deposited.
    const report = await read('messages/auth.055');
    expect(of(report.IntraDayRqrmntAmt, 'ALPHA-H')).toMatchObject({
      IntraDayMrgnCall: yen(3_120_000),
      PeakInitlMrgnLblty: yen(0),
      PeakVartnMrgnLblty: yen(4_200_000),
      AggtPeakLblty: yen(3_696_000),
    });
    expect(of(report.EndOfDayRqrmnt, 'ALPHA-H')).toMatchObject({
      InitlMrgnRqrmnts: { InitlMrgnXpsr: { Amt: { RptgAmt: yen(7_200_000) } }, Cdt: yen(0) },
      VartnMrgnRqrmnts: { Amt: yen(10_200_000), Sgn: 'false' },
    });
  });

  it('auth.058 gives the two largest stress losses', async () => {
    // A fall of 30% from 30,000 on 2 lots, less ¥7.2m of margin.
    const { Id, PrtflStrssTstRslt } = (await read('messages/auth.058')).ScnroStrssTstRslt;
    expect(Id.Id).toBe('CRASH');
    expect(PrtflStrssTstRslt).toMatchObject([
      { PrtflId: { Id: 'CEDAR' }, Cover1Flg: 'true' },
      {
        PrtflId: { Id: 'ALPHA' },
        StrssLoss: { Amt: yen(10_800_000) },
        Cover1Flg: 'false',
        Cover2Flg: 'true',
      },
    ]);
  });

  it('auth.064 adds up the resources', async () => {
    await operator.run(
      order('record-clearing-house', { thirdPartyFunds: '0', thirdPartyCommitments: '500' }),
    );
    expect((await read('messages/auth.064')).AvlblFinRsrcsAmt).toMatchObject({
      TtlInitlMrgn: yen(total(await operator.items('margin-balances'), 'requirement')),
      TtlPrfnddDfltFnd: yen(4_000_000),
      CCPSkinInTheGame: expect.arrayContaining([
        { RptgAsstTp: 'CASH', Id: 'jgb-otc', Amt: yen(3_500_000_000) },
      ]),
      UfnddThrdPtyCmmtmnt: yen(500),
    });
  });

  it('auth.066 finds the loss that margin did not cover', async () => {
    // ¥10.2m lost against ¥8.424m.
    const margined = (await operator.items('margin-balances', { asOf: '2025-04-01' })).filter(
      (each) => each.requirement !== '0',
    );
    expect((await read('messages/auth.066')).MnthlyRslt).toMatchObject({
      NbOfObsrvtns: String(margined.length),
      NbOfXcptns: '1',
      Cvrg: String((margined.length - 1) / margined.length),
      LrgstXcptn: yen(1_776_000),
      LrgstXcptnId: { Id: 'ALPHA-H' },
    });
  });

  it('auth.067 lists collateral', async () => {
    await operator.run(order('update-security', { instrument: 'S1', isin: 'JP0000000000' }));
    expect((await read('messages/auth.067')).CollAcctOwnr).toMatchObject([
      {
        AsstHldg: [
          { AsstTp: { Csh: yen(4_000_000) }, CollRqrmnt: 'DFLT' },
          { AsstTp: { Csh: yen(9_000_000) }, CollRqrmnt: 'MGIN' },
        ],
      },
      {
        AsstHldg: {
          PstHrcutVal: yen(700_000),
          AsstTp: { Scty: { Id: 'JP0000000000', MktVal: yen(1_000_000), FinInstrmTp: 'EQUI' } },
        },
      },
    ]);
  });

  it('auth.068 values positions', async () => {
    const { Prtfl } = await read('messages/auth.068');
    expect(of(Prtfl, 'ALPHA-H', 'Id').Pos).toMatchObject({
      PdctId: 'FUT',
      GrssNtnl: yen(60_000_000),
      GrssMktVal: yen(0),
    });
    expect(of(Prtfl, 'CEDAR-H', 'Id').Pos).toMatchObject({
      NetNtnl: { Amt: yen(102_000_000), Sgn: 'false' },
      GrssMktVal: yen(600_000),
    });
  });
});

describe('a confirmation', () => {
  const post = async (xml: string, query = '', headers = {}) =>
    (
      await operator.request('POST', `/v1/messages${query}`, xml, {
        'content-type': 'application/xml',
        ...headers,
      })
    ).body;
  const statusOf = async (id: string) => (await instruction({ id })).status;
  const BRAVO = 'SI-20250402-BRAVO';

  it.each([
    ['amount', entry(BRAVO, '200001', 'CRDT')],
    ['direction', entry(BRAVO, '200000', 'DBIT')],
    ['currency', entry(BRAVO, '200000', 'CRDT', { currency: 'USD' })],
  ])('is refused for the wrong %s', async (field, wrong) => {
    expect(await post(camt054(wrong))).toMatchObject({
      status: 422,
      code: 'not-as-instructed',
      figures: { field },
    });
    expect(await statusOf(BRAVO)).toBe('overdue');
  });

  it.each([
    ['a DTD', `<!DOCTYPE Document [<!ENTITY a "b">]><Document/>`],
    ['is not the <Document>', '<Document><FICdtTrf/></Document>'],
    ['not well formed', '<Document><Open></Document>'],
    ['must be a number', camt054(entry(BRAVO, '2e5', 'CRDT'))],
    ['do not add up', camt054(entry(BRAVO, '1', 'CRDT', { details: '<Amt Ccy="JPY">200000</Amt>' }))],
  ])('cannot be read: %s', async (cause, xml) => {
    expect(await post(xml)).toMatchObject({
      status: 400,
      detail: expect.stringMatching(new RegExp(cause, 'i')),
    });
  });

  it('settles each booked entry that matches, once however often it comes', async () => {
    const xml = camt054(
      entry(BRAVO, '200000.00', 'CRDT'),
      entry('SI-20250402-ALPHA', '1', 'CRDT'),
      entry('SI-20250402-CEDAR', '660000', 'DBIT', { status: 'PDNG' }),
    );
    documents.add(xml);
    expect((await post(xml, '?dryRun=true')).results[0].ok).toBe(true);
    expect(await statusOf(BRAVO)).toBe('overdue');
    const reply = await post(xml);
    expect(reply).toMatchObject({
      results: [
        { instruction: BRAVO, ok: true },
        { ok: false, code: 'not-as-instructed' },
      ],
      passedOver: ['Entry 3 is not booked.'],
    });
    expect(await instruction({ id: BRAVO })).toMatchObject({ status: 'settled', reference: 'BANK-1' });
    expect((await operator.request('POST', '/v1/messages', { document: xml })).body).toEqual(reply);
  });

  it('finds an instruction by the abridged id that its message gave', async () => {
    const id = `DVP-20250403-${LONG}`;
    const { PmtId, IntrBkSttlmAmt } = (await read(routeOf(id))).CdtTrfTxInf;
    expect(IntrBkSttlmAmt).toEqual(yen(310_000));
    expect((await post(camt054(entry(PmtId.EndToEndId, '310000', 'CRDT')))).results).toMatchObject([
      { instruction: id, ok: true },
    ]);
  });

  it('moves securities in parts, and no part twice', async () => {
    const id = 'DVP-20250403-DELTA:S1';
    expect((await post(sese025(id, 400))).code).toBe('more-than-instructed');
    expect((await post(sese025(id, 100, { movement: 'RECE' }))).figures.field).toBe('direction');
    expect((await post(sese025(id, 100, { isin: 'JP0000000018' }))).figures.field).toBe('instrument');
    expect(await post(sese025(id, 100))).toEqual(await post(sese025(id, 100)));
    expect((await post(sese025(id, 100), '', { 'idempotency-key': 'another' })).figures.field).toBe(
      'settledBefore',
    );
    expect(await instruction({ id })).toMatchObject({ settledQuantity: 100, status: 'pending' });
    await post(sese025(id, 200, { before: 100 }));
    expect(await statusOf(id)).toBe('settled');
  });

  it('settles a bond only whole, and against its money', async () => {
    const { id, against } = await bondDelivery();
    const delivered = (face: number, amount: string) =>
      sese025(id, face, { isin: 'JP0000000018', against: amount });
    expect((await post(delivered(100_000_000, ''))).figures.field).toBe('amount');
    expect((await post(delivered(50_000_000, '99841917'))).errors).toMatchObject([{ field: 'quantity' }]);
    documents.add(delivered(100_000_000, '99841917'));
    await post(delivered(100_000_000, '99841917'));
    expect([await statusOf(id), await statusOf(against)]).toEqual(['settled', 'settled']);
  });

  it('may have a byte-order mark and a prefix for its namespace', async () => {
    const xml = camt054(entry('SI-20250402-ALPHA', '460000', 'CRDT'));
    const prefixed = xml.replace(/<(\/?)(?=[A-Z])/g, '<$1c:').replace('xmlns=', 'xmlns:c=');
    expect((await post(`\uFEFF${prefixed}`)).results).toMatchObject([{ ok: true }]);
  });

  it('is refused in another encoding than UTF-8', async () => {
    const reply = await fetch(`${server.url}/v1/messages`, {
      method: 'POST',
      headers: { authorization: `Bearer ${operator.token}`, 'content-type': 'application/xml' },
      body: Buffer.from(camt054(entry('é', '1', 'CRDT')), 'latin1'),
    });
    expect(await reply.json()).toMatchObject({ status: 400, detail: expect.stringContaining('UTF-8') });
  });

  it('is the only XML body that is taken', async () => {
    const { status } = await operator.request('POST', '/v1/commands/close-day', '<a/>', {
      'content-type': 'text/xml',
    });
    expect(status).toBe(415);
  });
});

describe('the daily report', () => {
  it('is the same read a row at a time, and comes as CSV', async () => {
    const whole = await operator.items('daily-reports');
    expect(new Set(whole.map(({ date }) => date)).size).toBe(2);
    expect(await operator.items('daily-reports', { limit: 1 })).toEqual(whole);
    expect((await alpha.get('/v1/daily-reports?format=csv')).body).toContain(
      '2025-04-02,ALPHA,ALPHA-H,house,JPY',
    );
  });
});

describe('a default', () => {
  it('leaves no message that would pay the defaulter (SEC-76)', async () => {
    await operator.run(order('declare-default', { participant: 'CEDAR', ...judgement }));
    expect((await refusal(routeOf('SI-20250402-CEDAR'))).code).toBe('nothing-to-move');
  });
});

describe('every message', () => {
  it('is the same to the byte after a rebuild from the journal', async () => {
    const paths = ['messages/auth.055?asOf=2025-04-02', `${routeOf('SI-20250402-ALPHA')}?asOf=2025-04-01`];
    const fetchAll = () => Promise.all(paths.map(async (path) => (await operator.get(`/v1/${path}`)).body));
    const before = await fetchAll();
    expect(before).toEqual(paths.map(() => expect.stringContaining('</Document>')));
    await server.restartFromJournalAlone();
    expect(await fetchAll()).toEqual(before);
  });

  itWithShared('read above is valid against its schema', async () => {
    const all = [...documents];
    expect(new Set(all.map((xml) => /xsd:([\w.]+)"/.exec(xml)![1])).size).toBe(16);
    const errors = [];
    for (const xml of all) errors.push(...(await schemaErrors(xml)));
    expect(errors).toEqual([]);
    expect(await schemaErrors(all[0]!.replace('>CLRG<', '>NONE<'))).not.toEqual([]);
  });
});
