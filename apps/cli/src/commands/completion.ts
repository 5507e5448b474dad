import { Argument, Command } from 'commander';
import { print } from '../terminal';

/** A line of a shell's `case` for a command and for each one under it: the words that may follow. */
function casesFor(path: string, command: Command): string[] {
  const words = [
    ...command.commands.map((each) => each.name()),
    ...command.options.flatMap(({ long }) => long ?? []),
  ];
  return [
    ...command.commands.flatMap((each) => casesFor(`${path} ${each.name()}`, each)),
    `    '${path} '*) words='${words.join(' ')}' ;;`,
  ];
}

/** The words are written into the script, so that pressing Tab starts no program. */
function scriptFor(commands: readonly Command[]): string {
  return [
    '_seisan() {',
    '  local words',
    '  case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in',
    ...commands.flatMap((command) => casesFor(command.name(), command)),
    `    *) words='${commands.map((command) => command.name()).join(' ')}' ;;`,
    '  esac',
    '  COMPREPLY=($(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}"))',
    '}',
    'complete -o default -F _seisan seisan',
  ].join('\n');
}

export function completionCommand(everyCommand: () => Command[]): Command {
  return new Command('completion')
    .addArgument(new Argument('<shell>').choices(['bash']))
    .action(() => print(scriptFor(everyCommand())));
}
