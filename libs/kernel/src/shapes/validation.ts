import type * as ClassValidator from 'class-validator';
import { fieldsOf, type Shape } from './shape';

const registered = new Set<Shape>();

/** What is wrong with each field itself. class-validator is slow to load, and most threads never meet a bad value. */
export function validateFields(
  shape: Shape,
  given: Readonly<Record<string, unknown>>,
): ClassValidator.ValidationError[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded at the first bad value.
  const { IsOptional, ValidateBy, validateSync } = require('class-validator') as typeof ClassValidator;
  const fields = fieldsOf(shape);
  const dto = Object.assign(new shape(), Object.fromEntries(fields.map(({ name }) => [name, given[name]])));
  if (!registered.has(shape)) {
    registered.add(shape);
    for (const { name, type, required } of fields) {
      if (!required) IsOptional()(dto, name);
      ValidateBy({
        name: 'fieldType',
        validator: {
          validate: (value) => type.accepts(value),
          defaultMessage: (found) => (found?.value === undefined ? 'is required' : `must be ${type.expects}`),
        },
      })(dto, name);
    }
  }
  return validateSync(dto, { forbidUnknownValues: false });
}
