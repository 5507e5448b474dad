import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { instructionFor } from '@seisan/api';
import { importFpml } from '@seisan/imports';
import { callerFor } from '@test/books';
import { TestServer } from '@test/http';
import { deposit, order } from '@test/orders';
import { itWithShared, ROOT, sharedPath } from '@test/shared';
import { PLENTY, swapMarket } from '@test/swaps';
import { upload } from '@test/uploads';
import { Client } from '../../apps/cli/src/client';

const yenSwap = readFileSync(join(ROOT, 'examples/yen-swap.xml'), 'utf8');

const terms = {
  currency: 'JPY',
  start: '2025-04-03',
  end: '2030-04-03',
  notional: '10000000000',
  fixedRate: '0.975',
};

/** The command that a document comes to, or its refusal. */
function read(document: string, more: object = {}) {
  const instruction: any = instructionFor(callerFor(), 'novate-swaps-in-fpml', { document, ...more });
  if (instruction.refusal) return instruction.refusal.data;
  return instruction.command.name === 'novate-swaps' ? instruction.body : instruction.command.decide().data;
}

const changed = (from: string, to: string) => yenSwap.replaceAll(from, to);
const withAfter = (mark: string, added: string) => yenSwap.replace(mark, mark + added);

const ANNUAL = /<periodMultiplier>1<\/periodMultiplier>\s*<period>Y<\/period>/;
const months = (count: number, unit = 'M') =>
  `<periodMultiplier>${count}</periodMultiplier><period>${unit}</period>`;
const every = (count: number, unit = 'M', document = yenSwap) =>
  document.replace(new RegExp(ANNUAL, 'g'), months(count, unit));
const step = (date: string, value: string) =>
  `<step><stepDate>${date}</stepDate><stepValue>${value}</stepValue></step>`;
const fee = (payer: string, receiver: string) =>
  `<additionalPayment><payerPartyReference href="${payer}"/><receiverPartyReference href="${receiver}"/>` +
  '<paymentAmount><currency>JPY</currency><amount>25000000</amount></paymentAmount><paymentDate>' +
  '<unadjustedDate>2025-04-03</unadjustedDate><dateAdjustments><businessDayConvention>NONE</businessDayConvention>' +
  '</dateAdjustments></paymentDate><paymentType>Upfront</paymentType></additionalPayment>';
const withFee = (payments: string) => changed('</swap>', `${payments}</swap>`);
const between = (start: string, end: string, roll: string) =>
  changed('2025-04-03', start).replaceAll('2030-04-03', end).replaceAll('>3</roll', `>${roll}</roll`);

describe('an FpML document', () => {
  it('is an application from each side in turn, over HTTP or imported', async () => {
    const server = await TestServer.start();
    await server.operator.run(swapMarket, deposit('ALPHA-H', PLENTY));
    const alpha = await server.operator.as('participant', 'ALPHA');
    const applyAs = (account: string) =>
      alpha.send(order('apply-for-swaps-in-fpml', { document: yenSwap, account }));
    expect((await applyAs('BRAVO-H')).status).toBe(403);
    expect((await applyAs('ALPHA-H')).body.events).toMatchObject([{ type: 'SwapAppliedFor' }]);

    const client = new Client(server.url, server.operator.token!);
    const query = new URLSearchParams({
      account: 'BRAVO-H',
      accounts: '{"OTHER":"BRAVO-H"}',
      dryRun: 'true',
    });
    expect((await upload(server, `fpml?${query}`, yenSwap, alpha)).status).toBe(403);
    expect((await upload(server, `fpml?${query}`, yenSwap)).report).toEqual([
      'Cleared EXAMPLE-1.',
      'This was a dry run, and nothing was recorded.',
    ]);
    const utf16 = Buffer.from(`\uFEFF${yenSwap}`, 'utf16le');
    expect(await importFpml(client, utf16, { account: 'BRAVO-H' })).toEqual(['Cleared EXAMPLE-1.']);
    const { position } = (await server.operator.send(deposit('ALPHA-H', '1'))).body;
    expect(await server.operator.items('swaps', { minPosition: position })).toMatchObject([
      { account: 'ALPHA-H', ...terms, paysFixed: true },
      { account: 'BRAVO-H', ...terms, paysFixed: false },
    ]);
    await server.stop();
  });

  it("is cleared for both sides by a platform, which is not shown the participants' margin", async () => {
    const server = await TestServer.start();
    await server.operator.run(swapMarket, deposit('ALPHA-H', PLENTY));
    const platform = await server.operator.as('market');
    const libor = await platform.send(order('novate-swaps-in-fpml', { document: changed('TONA', 'LIBOR') }));
    expect(libor).toMatchObject({ status: 422, body: { code: 'not-cleared' } });
    const { body } = await platform.send(order('novate-swaps-in-fpml', { document: yenSwap }));
    expect(body.events).toMatchObject([{ type: 'SwapAppliedFor' }, { data: { outcome: 'cleared' } }]);
    await server.stop();
  });

  it('may be a package, use prefixes, and name its parties by other ids', () => {
    const trade = /<trade>.*<\/trade>/s.exec(yenSwap)![0];
    const second = trade
      .replace(/ id="\w+"/g, '')
      .replaceAll('"alpha"', '"x"')
      .replaceAll('"bravo"', '"alpha"')
      .replaceAll('"x"', '"bravo"');
    const header =
      '<packageHeader><packageIdentifier><tradeId>P1</tradeId></packageIdentifier><size>2</size></packageHeader>';
    const document = yenSwap
      .replace(trade, `<tradePackage>${header}${trade}${second}</tradePackage>`)
      .replaceAll('dataDocument', 'requestClearing')
      .replace('ALPHA-H', 'LEI1')
      .replace(/<(\/?)(?=\w)/g, '<$1f:');
    expect(read(document, { accounts: { LEI1: 'CEDAR-C' } })).toEqual({
      applicationId: 'P1',
      account: 'CEDAR-C',
      counterparty: 'BRAVO-H',
      swaps: [
        { ...terms, paysFixed: true },
        { ...terms, paysFixed: false },
      ],
    });
  });

  it('may start with a short period if it says so', () => {
    const stub = changed('2025-04-03', '2025-04-07');
    expect(read(stub).detail).toContain('stubPeriodType');
    const said = stub.replaceAll(
      '<calculationPeriodFrequency>',
      '<firstRegularPeriodStartDate>2026-04-03</firstRegularPeriodStartDate>$&',
    );
    expect(read(said).swaps).toMatchObject([{ start: '2025-04-07' }]);
  });

  it.each([
    ['half-yearly payments', every(6), { frequency: '6M' }],
    ['one payment', every(1, 'T'), { frequency: 'term' }],
    [
      'legs that pay apart',
      every(3).replace(months(3), months(6)).replace(months(3), months(6)),
      { frequency: '6M', floatingFrequency: '3M' },
    ],
    ['a longer lag', changed('>2</periodM', '>5</periodM'), { paymentLagDays: 5 }],
    ['no lag', yenSwap.replace(/<paymentDaysOffset>.*?<\/paymentDaysOffset>/gs, ''), { paymentLagDays: 0 }],
    [
      'a spread',
      withAfter(
        '</floatingRateIndex>',
        '<spreadSchedule><initialValue>-0.001</initialValue></spreadSchedule>',
      ),
      { spread: '-0.1' },
    ],
    [
      'IMM dates',
      every(3, 'M', between('2025-06-18', '2027-06-16', 'IMM')),
      { start: '2025-06-18', end: '2027-06-16', frequency: '3M', roll: 'IMM' },
    ],
    [
      "months' ends",
      every(6, 'M', between('2025-04-30', '2027-04-30', 'EOM')),
      { start: '2025-04-30', end: '2027-04-30', frequency: '6M', roll: 'EOM' },
    ],
    [
      'a notional that amortises',
      changed('.00</initialValue>', `.00</initialValue>${step('2027-04-03', '4000000000')}`),
      { notionalSteps: [{ date: '2027-04-03', notional: '4000000000' }] },
    ],
    ['a fee', withFee(fee('alpha', 'bravo')), { upfrontFee: { date: '2025-04-03', amount: '-25000000' } }],
  ])('may have %s', (_, document, more) => {
    expect(read(document).swaps).toEqual([{ ...terms, paysFixed: true, ...more }]);
  });

  it('gives the other side the fee to receive', () => {
    const body = { document: withFee(fee('alpha', 'bravo')), account: 'BRAVO-H' };
    const instruction: any = instructionFor(callerFor(), 'apply-for-swaps-in-fpml', body);
    expect(instruction.body.swaps).toMatchObject([{ paysFixed: false, upfrontFee: { amount: '25000000' } }]);
  });

  it.each([
    ['floatingRateIndex JPY-TIBOR', changed('JPY-TONA-OIS Compound', 'JPY-TIBOR')],
    ['dayCountFraction ACT/360', changed('ACT/365.FIXED', 'ACT/360')],
    ['currency CHF', changed('>JPY<', '>CHF<')],
    ['paymentDaysOffset 2D Calendar', changed('>Business<', '>Calendar<')],
    ['businessCenters GBLO+JPTO', withAfter('</businessCenter>', '<businessCenter>GBLO</businessCenter>')],
    ['rollConvention IMM', changed('>3</roll', '>IMM</roll')],
    ['different notionals', withAfter('</initialValue>', step('2027-04-03', '1'))],
    ['Not cleared: step', withAfter('0.00975</initialValue>', step('2027-04-03', '0.01'))],
    ['paymentFrequency 1Y (cleared: 6M)', yenSwap.replace(ANNUAL, months(6))],
    ['calculationPeriodFrequency 5M', yenSwap.replace(new RegExp(ANNUAL, 'g'), months(5))],
    ['paymentDaysOffset 11D Business', changed('>2</periodM', '>11</periodM')],
    ['different paymentDaysOffset', yenSwap.replace('>2</periodM', '>1</periodM')],
    ['additionalPayment in USD', withFee(fee('alpha', 'bravo').replace('JPY', 'USD'))],
    ["not from one of the swap's sides", withFee(fee('alpha', 'alpha'))],
    ['more than one additionalPayment', withFee(fee('alpha', 'bravo').repeat(2))],
    ['floorRateSchedule', withAfter('</floatingRateIndex>', '<floorRateSchedule/>')],
    ['earlyTerminationProvision', withAfter('</swapStream>', '<earlyTerminationProvision/>')],
    ['otherPartyPayment', withAfter('</swap>', '<otherPartyPayment/>')],
    ['different notionals', yenSwap.replace('10000000000.00', '5')],
    [
      'opposite directions',
      yenSwap.replace('<payerPartyReference href="alpha"', '<payerPartyReference href="bravo"'),
    ],
  ])('is refused for %s, by name', (feature, document) => {
    expect(read(document)).toMatchObject({ code: 'not-cleared', detail: expect.stringContaining(feature) });
  });

  it.each([
    ['DTD', withAfter('?>', '<!DOCTYPE dataDocument [<!ENTITY name "ALPHA-H">]>')],
    ['entity &name;', changed('ALPHA-H', '&name;')],
    ['not well formed', yenSwap.slice(0, 2000)],
    ['at most 32 levels', `${'<a>'.repeat(100)}${'</a>'.repeat(100)}`],
    ['at most 500000 characters', yenSwap.padEnd(500_001)],
    ['not an FpML 5 document', '<invoice/>'],
    ['not a date', changed('2030-04-03', '2030-02-30')],
    ['refers to nothing', changed(' id="tokyo"', '')],
  ])('is malformed when it has or is: %s', (cause, document) => {
    expect(read(document)).toMatchObject({
      code: 'malformed-request',
      detail: expect.stringContaining(cause),
    });
  });

  itWithShared("is refused, naming why, for each of ISDA's examples: none is a swap that is cleared", () => {
    const reasons: [RegExp, string][] = [
      [/ex01-vanilla/, 'EUR-LIBOR-BBA'],
      [/xccy/, 'principalExchanges'],
      [/long-stub/, 'JPY-TIBOR-DTIBOR'],
      [/ex07a?-ois/, 'EUR-EONIA-OIS-COMPOUND'],
      [/pmt-delay/, 'observationCapRate'],
      [/rate-cutoff/, 'lockout'],
      [/period-shift/, 'observationShift'],
      [/lookback/, 'lookback'],
      [/request-clearing-declear/, 'deClear'],
      [/clearingRequested/, 'fxSingleLeg'],
      [/request-clearing-trade-package/, 'JPY-LIBOR-BBA'],
      [/^msg-/, 'the message '],
    ];
    const files = (readdirSync(sharedPath('data/fpml'), { recursive: true }) as string[]).filter((file) =>
      file.endsWith('.xml'),
    );
    expect(files).toHaveLength(28);
    for (const file of files) {
      const [, reason] = reasons.find(([name]) => name.test(basename(file)))!;
      expect({ file, ...read(readFileSync(sharedPath(`data/fpml/${file}`), 'utf8')) }).toMatchObject({
        file,
        code: 'not-cleared',
        detail: expect.stringContaining(reason),
      });
    }
  });
});
