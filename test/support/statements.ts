/** A booked entry. A positive amount is a credit to the clearing house's account. */
export const booked = (amount: number, id?: string) =>
  `<Ntry><Amt Ccy="JPY">${Math.abs(amount)}</Amt><CdtDbtInd>${amount < 0 ? 'DBIT' : 'CRDT'}</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts><BkTxCd/>` +
  `${id ? `<NtryDtls><TxDtls><Refs><EndToEndId>${id}</EndToEndId></Refs></TxDtls></NtryDtls>` : ''}</Ntry>`;

export const statementOf = (date: string, closing: number, entries: string[], account = '1') =>
  `<Stmt><Id>${date}</Id><Acct><Id><Othr><Id>${account}</Id></Othr></Id></Acct>
   <Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp><Amt Ccy="JPY">${Math.abs(closing)}</Amt>
     <CdtDbtInd>${closing < 0 ? 'DBIT' : 'CRDT'}</CdtDbtInd><Dt><Dt>${date}</Dt></Dt></Bal>${entries.join('')}</Stmt>`;

export const camt053 = (...statements: string[]) =>
  `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"><BkToCstmrStmt>
   <GrpHdr><MsgId>S1</MsgId><CreDtTm>2025-04-02T18:00:00+09:00</CreDtTm></GrpHdr>${statements.join('')}</BkToCstmrStmt></Document>`;
