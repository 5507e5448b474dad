import { type CommandName, freshKey, Refusal, type SeisanApi } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAction } from '../shell/answers';
import { inputOf, type Schema } from '../shell/description';
import { useSession } from '../shell/session';
import { commandName, summaryOf, t } from '../wording/language';
import { bodyOf, draftOf } from './drafts';
import { EventLine } from './events';
import { Fields } from './fields';
import { Failure } from './states';

interface FormProps {
  readonly schema: Schema;
  readonly preset?: object;
  /** With the name of the button that was pressed. */
  readonly submit: (body: Record<string, unknown>, button: string) => void;
  readonly children: ComponentChildren;
}

export function Form({ schema, preset = {}, submit, children }: FormProps): JSX.Element {
  const [draft, setDraft] = useState(() => draftOf(schema, preset));
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    submit(bodyOf(schema, draft), event.submitter?.getAttribute('name') ?? '');
  };
  return (
    <form onSubmit={onSubmit}>
      <Fields schema={schema} draft={draft} change={setDraft} />
      <div class="actions">{children}</div>
    </form>
  );
}

const EVENTS_SHOWN = 20;

interface CommandProps {
  readonly command: CommandName;
  readonly preset?: object;
}

type Reply = SeisanApi['commands'][CommandName]['output'];

/** A command that has only been put in a queue must not read as done. */
function Outcome({ reply }: { readonly reply: Reply & { dryRun: boolean } }): JSX.Element {
  const isWaiting = reply.events.some(({ type }) => type === 'ApprovalRequested');
  const isUnconfirmed = reply.events.some(({ type }) => type === 'DepositNotified');
  return (
    <p class={isWaiting || isUnconfirmed ? 'notice wait' : 'notice good'} role="status">
      {reply.dryRun
        ? t('It would be accepted. Nothing was recorded.')
        : isWaiting
          ? t('Nothing has been done yet. It waits for a second user to approve it.')
          : isUnconfirmed
            ? t('The deposit counts once the clearing house has confirmed that it arrived.')
            : t('Recorded at position {position}.', { position: reply.position })}
    </p>
  );
}

export function CommandForm({ command, preset }: CommandProps): JSX.Element {
  const { client, description, reach } = useSession();
  const route = description.find('commands', command);
  const sending = useAction<Reply & { dryRun: boolean }>();
  // The same body keeps its key unless it was refused, so that pressing again never does a thing twice.
  const keys = useRef(new Map<string, string>()).current;

  const send = async (body: object, dryRun: boolean): Promise<Reply & { dryRun: boolean }> => {
    const request = JSON.stringify([body, dryRun]);
    const key = keys.get(request) ?? freshKey();
    keys.set(request, key);
    const reply = await client.send(command, body as never, { key, dryRun }).catch((error: unknown) => {
      if (error instanceof Refusal && error.problem.status < 429) keys.delete(request);
      throw error;
    });
    if (!dryRun) reach(reply.position);
    return { ...reply, dryRun };
  };
  const { value: reply, error, isBusy } = sending;
  return (
    <>
      <p class="note">{summaryOf('commands', command, route?.summary)}</p>
      <Form
        schema={inputOf(route, preset)}
        preset={preset}
        submit={(body, button) => sending.run(() => send(body, button === 'check'))}
      >
        <button class="primary" aria-busy={isBusy}>
          {t('Send')}
        </button>
        <button name="check">{t('Check only')}</button>
      </Form>
      {error && <Failure error={error} />}
      {reply && <Outcome reply={reply} />}
      {reply?.events.slice(0, EVENTS_SHOWN).map((event) => (
        <EventLine key={event.position} event={event} />
      ))}
    </>
  );
}

/** Opens a command's form, filled in as far as is known. Absent for a role that may not send it. */
export function CommandButton({
  command,
  preset,
  isPrimary,
  title,
}: CommandProps & { readonly isPrimary?: boolean; readonly title?: string }): JSX.Element | null {
  const { description, show } = useSession();
  if (!description.find('commands', command)) return null;
  const open = (): void =>
    show(commandName(command), <CommandForm key={freshKey()} command={command} preset={preset} />);
  return (
    <button type="button" class={isPrimary ? 'primary' : undefined} aria-haspopup="dialog" onClick={open}>
      {title ? t(title) : commandName(command)}
    </button>
  );
}

export function CommandButtons({
  commands,
  preset,
}: {
  readonly commands: readonly CommandName[];
  readonly preset?: object;
}): JSX.Element {
  return (
    <>
      {commands.map((command) => (
        <CommandButton key={command} command={command} preset={preset} />
      ))}
    </>
  );
}
