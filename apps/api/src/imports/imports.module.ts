import { Module } from '@nestjs/common';
import { FileReader } from './file-reader';
import { ImportsController } from './imports.controller';

@Module({ controllers: [ImportsController], providers: [FileReader], exports: [FileReader] })
export class ImportsModule {}
