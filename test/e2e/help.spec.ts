import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { seisan } from '@test/cli';
import { COMMAND_ENTRIES } from '../../apps/cli/src/commands';

const MAIN = join(__dirname, '../../dist/apps/cli/src/main.js');

/** The files that the command has loaded by the time it exits. */
function loadedBy(...args: string[]) {
  const script = `
    process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));
    process.argv = [process.execPath, ...${JSON.stringify([MAIN, ...args])}];
    process.execArgv = [];
    require(process.argv[1]);`;
  return execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' });
}

describe('the command line', () => {
  it('lists its commands without loading a library', () => {
    const output = loadedBy('--help');
    expect(output).toMatch(/backtest \[options\] \[file\] +count the days/);
    expect(output).not.toMatch(/dist.libs|@nestjs/);
  });

  it('loads no web framework for a command that serves nothing', () => {
    const output = loadedBy('verify', '--help');
    expect(output).toContain('--checkpoint');
    expect(output).not.toMatch(/@nestjs|fastify/);
  });

  it('shows each command as it really is', async () => {
    for (const entry of COMMAND_ENTRIES) {
      const command = entry.load();
      expect(entry.usage).toBe(command.createHelp().subcommandTerm(command));
    }
    expect((await seisan('help', 'init')).stdout).toContain('--simulated');
    expect((await seisan('serv')).stderr).toContain('Did you mean serve?');
  });
});
