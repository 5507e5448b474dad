import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import {
  type Close,
  closesAfter,
  endorse,
  publicKeyOf,
  retiredKeyIn,
  signed,
  signingKeyIn,
} from '@seisan/audit';
import { signClose } from '@seisan/clearing';
import { SYSTEM } from '@seisan/kernel';
import { Ledger } from '../ledger/ledger';
import { Settings } from '../ledger/settings';

const RETRY_MS = 1000;

/** Signs closes, oldest first. If it cannot, it tries again each second. */
@Injectable()
export class Notary implements OnModuleDestroy {
  private signing = Promise.resolve();
  private retry: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly settings: Settings,
  ) {}

  /** Given the close that has just happened, it need not read the day's journal to find it. */
  sign(latest?: Close): Promise<void> {
    return (this.signing = this.signing
      .then(() => this.signUpTo(latest))
      .catch((error: unknown) => {
        this.settings.log.error({ err: error }, 'Closes cannot be signed for now');
        clearTimeout(this.retry);
        if (!this.isStopped) this.retry = setTimeout(() => void this.sign(), RETRY_MS).unref();
      }));
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.retry);
    await this.signing;
  }

  private async signUpTo(latest: Close | undefined): Promise<void> {
    const { writer, journal } = this.ledger;
    if (!writer) return;
    const key = signingKeyIn(this.settings.data, this.settings.log);
    if (writer.state.day.signing.unsigned.size === 0) return;
    const {
      ledgerId,
      unsigned,
      publicKey: lastKey,
    } = await writer.inspect(({ day }) => structuredClone(day.signing));
    const [oldest] = unsigned.keys();
    if (oldest === undefined || (latest && !unsigned.has(latest.date))) return;
    const retired = lastKey === undefined ? undefined : retiredKeyIn(this.settings.data, lastKey);
    const endorsement = retired && endorse(ledgerId, publicKeyOf(key), retired);
    const closes = latest?.date === oldest ? [latest] : closesAfter(journal, Math.min(...unsigned.values()));
    for await (const close of closes) {
      if (!unsigned.delete(close.date)) continue;
      const body = { ...signed({ ledgerId, ...close }, key), endorsement };
      await writer.submit({ caller: SYSTEM, instructions: [{ command: signClose, body }] });
      if (unsigned.size === 0) return;
    }
  }
}
