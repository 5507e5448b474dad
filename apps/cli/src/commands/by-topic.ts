import { type Topic, TOPICS } from '@seisan/clearing';
import type { Command } from 'commander';

/** In the order of their topics, each under its heading in the help. */
export function addByTopic<T>(
  parent: Command,
  all: Iterable<T>,
  topicOf: (each: T) => Topic,
  formOf: (each: T) => Command,
): Command {
  const items = [...all];
  for (const topic of Object.keys(TOPICS)) {
    for (const each of items)
      if (topicOf(each) === topic) parent.addCommand(formOf(each).helpGroup(`${topic}:`));
  }
  return parent;
}
