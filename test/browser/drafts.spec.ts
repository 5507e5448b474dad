import { PARAMETERS } from '@seisan/clearing';
import { bodyOf, draftOf } from '../../apps/console/src/parts/drafts';

const formOf = (parameter: string) => ({
  required: ['value'],
  properties: { value: PARAMETERS.get(parameter)!.type.schema },
});

describe("a parameter's form", () => {
  // An amendment replaces the whole value, so whatever the form dropped would be lost.
  it('sends back every part of a value that is left as it was', () => {
    const values = [...PARAMETERS.values()].map(({ name, initial }) => ({ name, value: initial }));
    const sent = values.map(({ name, value }) => ({
      name,
      ...bodyOf(formOf(name), draftOf(formOf(name), { value })),
    }));
    expect(sent).toEqual(values);
  });

  it('takes a blank list of times to mean none', () => {
    const value = { intradayMargin: ' ', close: '19:00', closeOverdue: '22:00', quietSeconds: '１０' };
    expect(bodyOf(formOf('timetable'), { value })).toEqual({
      value: { intradayMargin: [], close: '19:00', closeOverdue: '22:00', quietSeconds: 10 },
    });
  });
});
