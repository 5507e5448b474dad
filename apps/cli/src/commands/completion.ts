import { Argument, Command } from 'commander';
import { completionsOf } from '../options';
import { print } from '../terminal';

/** zsh runs bash's completions through a module of its own. */
const PREAMBLES = {
  bash: [],
  zsh: [
    '(( $+functions[compdef] )) || { autoload -U compinit && compinit; }',
    'autoload -U bashcompinit && bashcompinit',
  ],
} as const;

const caseLine = (pattern: string, settings: Readonly<Record<string, readonly string[]>>): string => {
  const assignments = Object.entries(settings).map(([name, words]) => `${name}='${words.join(' ')}'`);
  return `    ${pattern}) ${assignments.join(' ')} ;;`;
};

/** The lines of a shell's `case` for a command and for each one under it. The first that matches the typed words is taken. */
function casesFor(path: string, command: Command): string[] {
  const { commands, options, registeredArguments } = command;
  const flags = (some: typeof options): string[] => some.flatMap(({ long }) => long ?? []);
  const values = options
    .filter((option) => completionsOf(option).length > 0)
    .map((option) => caseLine(`'${path} '*'${option.long ?? ''} '`, { offered: completionsOf(option) }));
  const words = [
    ...commands.map((each) => each.name()),
    ...registeredArguments.flatMap(({ argChoices }) => argChoices ?? []),
  ];
  return [
    ...commands.flatMap((each) => casesFor(`${path} ${each.name()}`, each)),
    ...values,
    caseLine(`'${path} '*`, {
      // Where a file may come next, the options wait for a dash.
      offered: registeredArguments.length > 0 ? words : [...words, ...flags(options)],
      options: [...flags(options), '--help'],
      switches: [...flags(options.filter((option) => !option.required)), '--help'],
    }),
  ];
}

/** The words are written into the script, so that pressing Tab starts no program. With none to offer, the shell offers files. */
function scriptFor(commands: readonly Command[]): string[] {
  return [
    '_seisan() {',
    '  local offered options switches last typed="${COMP_WORDS[COMP_CWORD]}"',
    '  local before="${COMP_WORDS[*]:1:$((COMP_CWORD - 1))} "',
    // Bash makes three words of `--status=open`.
    '  before="${before// = / }"; typed="${typed#=}"; last="${before% }"; last="${last##* }"',
    '  case "$before" in',
    ...commands.flatMap((command) => casesFor(command.name(), command)),
    caseLine('*', { offered: commands.map((command) => command.name()), options: ['--help', '--version'] }),
    '  esac',
    '  if [[ " $options " == *" $last "* && " $switches " != *" $last "* ]]; then offered=',
    '  elif [[ $typed == -* && -n $options ]]; then offered=$options; fi',
    '  COMPREPLY=($(compgen -W "$offered" -- "$typed"))',
    '}',
    'complete -o default -F _seisan seisan',
  ];
}

export function completionCommand(everyCommand: () => Command[]): Command {
  return new Command('completion')
    .addArgument(new Argument('<shell>').choices(Object.keys(PREAMBLES)))
    .action((shell: keyof typeof PREAMBLES) =>
      print([...PREAMBLES[shell], ...scriptFor(everyCommand())].join('\n')),
    );
}
