import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDirectory } from '@test/scratch';
import { Thread } from './thread';

const built = (lib: string) => JSON.stringify(join(__dirname, `../../../dist/libs/${lib}/src`));

const SCRIPT = `
  const { workerData } = require('node:worker_threads');
  const { forbidden } = require(${built('kernel')});
  const steps = {
    refuse: () => { throw forbidden('Not this.'); },
    fail: () => { throw new Error('It broke.'); },
    die: () => process.exit(1),
    slow: () => new Promise((resolve) => setTimeout(resolve, 20, 'slow')),
    follow: ({ stopping, report }) => new Promise((resolve) => {
      stopping.addEventListener('abort', () => resolve('stopped'));
      report('following');
    }),
  };
  require(${built('threads')}).answerCalls(
    (input, context) => steps[input]?.(context) ?? input,
    () => require('node:fs').writeFileSync(workerData, 'closed'),
  );`;

function start() {
  const directory = scratchDirectory();
  const [script, data] = [join(directory, 'script.js'), join(directory, 'file')];
  writeFileSync(script, SCRIPT);
  const died = jest.fn();
  let reported!: (report: string) => void;
  const report = new Promise<string>((resolve) => (reported = resolve));
  const refusalWhenStopped = () => new Error('Stopped.');
  const thread = new Thread<string, string, string>(script, { data, died, reported, refusalWhenStopped });
  return { thread, data, died, report };
}

describe('a thread', () => {
  it('answers in order, passes on refusals and errors, and starts again after it dies', async () => {
    const { thread, died } = start();
    const answers: string[] = [];
    await Promise.all(['slow', 'quick'].map(async (input) => answers.push(await thread.call(input))));
    expect(answers).toEqual(['slow', 'quick']);
    await expect(thread.call('refuse')).rejects.toMatchObject({ data: { status: 403, detail: 'Not this.' } });
    await expect(thread.call('fail')).rejects.toMatchObject({ message: 'It broke.' });

    await expect(thread.call('die')).rejects.toThrow('ended before it had answered');
    expect(await thread.call('again')).toBe('again');
    await thread.stop();
    expect([died.mock.calls.length, thread.waiting]).toEqual([1, 0]);
  });

  it('finishes its calls and closes its files when it is stopped', async () => {
    const { thread, data, report } = start();
    const calls = Promise.all([thread.call('follow'), thread.call('queued')]);
    expect(await report).toBe('following');
    await thread.stop();
    expect(await calls).toEqual(['stopped', 'queued']);
    expect(readFileSync(data, 'utf8')).toBe('closed');
    await expect(thread.call('late')).rejects.toThrow('Stopped.');
  });

  it('refuses the calls that it owes when it is terminated', async () => {
    const { thread, died } = start();
    const outcome = thread.call('follow').catch((error: Error) => error.message);
    await thread.terminate();
    expect(await outcome).toBe('Stopped.');
    expect(died).not.toHaveBeenCalled();
  });
});
