import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { CALCULATORS } from '@seisan/clearing';
import { notFound, orThrow, parseBody, ROLES } from '@seisan/kernel';
import { OpenToReadOnly, Roles } from '../access/roles';

@Controller('v1/calculators')
export class CalculatorsController {
  @Post(':name')
  @Roles(ROLES, 'use the calculators')
  @OpenToReadOnly()
  @HttpCode(200)
  calculate(@Param('name') name: string, @Body() body: unknown): object {
    const calculator = CALCULATORS.get(name);
    if (!calculator) throw notFound('unknown-calculator', `No calculator is named ${name.slice(0, 64)}.`);
    return orThrow(calculator.calculate(orThrow(parseBody(calculator.input, body))));
  }
}
