import { Module } from '@nestjs/common';
import { CalculatorsController } from './calculators.controller';
import { DisclosureFilesController } from './disclosure-files.controller';
import { InquireHandler } from './inquire';
import { InquiriesController } from './inquiries.controller';
import { ListsController } from './lists.controller';
import { ReadListHandler } from './read-list';

@Module({
  controllers: [ListsController, InquiriesController, CalculatorsController, DisclosureFilesController],
  providers: [ReadListHandler, InquireHandler],
})
export class QueriesModule {}
