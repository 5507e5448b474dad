import { DEFAULT_STREAM } from '@seisan/journal';
import { fieldsOf, type FieldType, is, type Shape } from '@seisan/kernel';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Client } from './client';

/** Reads an argument as the field's type would have it: text stays text, and the rest is JSON. */
export function valueOf<T>(type: FieldType<T>): (text: string) => T {
  return (text) => {
    const value = type.schema.type === 'string' ? text : fromJson(text);
    if (type.accepts(value)) return value;
    throw new InvalidArgumentError(`It must be ${type.expects}.`);
  };
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** `tradeId` becomes `--trade-id <value>`. */
export function flagFor(field: string): string {
  return `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <value>`;
}

const completions = new WeakMap<Option, readonly string[]>();

/** Lets a shell complete the option's value, if its type has a fixed set of them. */
export function completedFrom({ schema }: FieldType, option: Option): Option {
  const values = schema.type === 'boolean' ? [true, false] : schema.enum;
  if (Array.isArray(values)) completions.set(option, values.map(String));
  return option;
}

export const completionsOf = (option: Option): readonly string[] =>
  completions.get(option) ?? option.argChoices ?? [];

export const portNumber = valueOf(is.integer(0, 65_535));

export interface Connection {
  readonly url: string;
  readonly token: string;
}

export function httpUrl(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('It must be a URL such as http://127.0.0.1:3000.');
}

export function withConnection(command: Command, { isRequired = true } = {}): Command {
  const options = [
    new Option('--url <url>', 'the server').env('SEISAN_URL').argParser(httpUrl),
    new Option('--token <token>', 'a bearer token').env('SEISAN_TOKEN'),
  ];
  for (const option of options) command.addOption(option.makeOptionMandatory(isRequired));
  return command.configureOutput({
    outputError(message, write) {
      const missing = options.find(({ flags }) => message.includes(`'${flags}' not specified`));
      write(missing ? `${message}Give it, or set ${missing.envVar ?? ''}.\n` : message);
    },
  });
}

export function clientFor({ url, token }: Connection): Client {
  return new Client(url, token);
}

export function withData(command: Command): Command {
  return command.requiredOption('--data <dir>', "the ledger's directory");
}

export const streamName = valueOf(
  is.matching(/^\w[\w.-]{0,99}$/, 'up to 100 letters, digits, dots and dashes', DEFAULT_STREAM),
);

/** Gives the options that `journalOf` reads. The URL has no parser, whose refusal would print its password. */
export function withEventStore(command: Command): Command {
  return command
    .addOption(
      new Option('--eventstore <url>', 'the journal is in EventStoreDB: esdb://…').env('SEISAN_EVENTSTORE'),
    )
    .option('--stream <name>', `its stream there (default: ${DEFAULT_STREAM})`, streamName);
}

/** An option for each field of a body. */
export function withFields(command: Command, shape: Shape): Command {
  for (const field of fieldsOf(shape)) {
    const help = `${field.description ?? ''} (${field.type.expects})`.trim();
    command.addOption(
      completedFrom(field.type, new Option(flagFor(field.name), help))
        .argParser(valueOf(field.type))
        .makeOptionMandatory(field.required),
    );
  }
  return command;
}
