import { amend } from '@test/orders';
import { defineArea } from '../area';

/** The base moves the clock at random, and gives prices only before the close, so a run often has to wait for them. */
export default defineArea({
  reaches: { commands: [], rejections: [], outcomes: ['margin run', 'margin waited'] },
  join(world) {
    const daysPastEleven: string[] = [];
    return {
      setUp: amend('run-timetable', true, world.today),
      close() {
        if (world.time >= '11:00:00') daysPastEleven.push(world.today);
      },
      async check(books) {
        const runs = await books.list('events', { type: 'TimetabledMarginBegun' });
        expect(runs.map(({ data }) => data.date)).toEqual(daysPastEleven);
        const waits = await books.list('alerts', { kind: 'timetable-waiting' });
        expect(waits.filter(({ status }) => status === 'open')).toEqual([]);
        if (runs.length > 0) world.outcomes.add('margin run');
        if (waits.length > 0) world.outcomes.add('margin waited');
      },
    };
  },
});
