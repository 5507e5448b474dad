import { EMERGENCY_POWERS, EmergencyDeclared, type EmergencyPower, fields } from '@seisan/clearing';
import { Field, type Figures, is } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

class EmergencyItem extends fields.Judgement {
  @Field(fields.recordId) id!: string;
  @Field(is.instant) at!: string;
  @Field(is.oneOf(Object.keys(EMERGENCY_POWERS))) power!: EmergencyPower;
  @Field(is.text(32)) rule!: string;
  @Field(is.anyJson, 'As the command gave them.') terms!: Figures;
}

export const emergencies = defineView({
  name: 'emergencies',
  summary: 'Each use of an emergency power, oldest first. Participants read of them in their notices',
  item: EmergencyItem,
  audience: 'confidential',
  keyOf: ({ id }) => inOrderOfIssue(id),
  filterBy: ['power'],
  project: (on) => [
    on(EmergencyDeclared, (rows, declared, { header: { at } }) => rows.put({ ...declared, at })),
  ],
});
