import { Controller, Get } from '@nestjs/common';
import { unavailable } from '@seisan/kernel';
import { Ledger } from '../ledger/ledger';

@Controller()
export class HealthController {
  constructor(private readonly ledger: Ledger) {}

  @Get('health/live')
  live(): object {
    return { status: 'live' };
  }

  @Get('health/ready')
  ready(): object {
    const { hindrance, duty } = this.ledger;
    if (hindrance !== undefined) throw unavailable('not-ready', hindrance);
    return { status: 'ready', duty };
  }

  /** What a standby watches. Unlike readiness it ignores the read models, which a new writer would not mend. */
  @Get('health/writer')
  writer(): object {
    if (!this.ledger.writer?.isReady)
      throw unavailable(
        'not-writing',
        this.ledger.writer?.hindrance ?? 'This node is not writing the journal.',
      );
    return { status: 'writing' };
  }
}
