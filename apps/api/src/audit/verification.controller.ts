import { Controller, Get } from '@nestjs/common';
import { Field, is, type IsoDate, Optional, type Role } from '@seisan/kernel';
import { Roles } from '../access/roles';
import { Verifier } from './verifier';

export const VERIFYING_ROLES: readonly Role[] = ['operator', 'auditor', 'regulator'];

export class Verification {
  @Field(is.flag, 'Whether the journal is whole. If not, only the last two fields follow.') ok!: boolean;
  @Optional(is.count, 'How far it was read.') position?: number;
  @Optional(is.text(64), 'Of the last commit.') hash?: string;
  @Optional(is.count) commits?: number;
  @Optional(is.count) closes?: number;
  @Optional(is.listOf(is.date, 0, 100_000)) unsignedCloses?: readonly IsoDate[];
  @Optional(
    is.listOf(is.text(1000), 0, 100_000),
    'Such as a signing key that the one before did not endorse.',
  )
  warnings?: readonly string[];
  @Optional(is.count) firstBadPosition?: number;
  @Optional(is.text(10_000)) problem?: string;
}

@Controller('v1')
export class VerificationController {
  constructor(private readonly verifier: Verifier) {}

  @Get('verification')
  @Roles(VERIFYING_ROLES, 'verify the journal')
  async verification(): Promise<Verification> {
    const verdict = await this.verifier.verify();
    if (!verdict.ok) return verdict;
    const { ok, position, hash, commits, closes, unsignedCloses, warnings } = verdict;
    return { ok, position, hash, commits, closes, unsignedCloses, warnings };
  }
}
