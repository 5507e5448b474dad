import {
  type ClockTrust,
  type Context,
  Field,
  is,
  minutesAfter,
  OWN_RULE,
  reject,
  Rejection,
  tokyoTime,
} from '@seisan/kernel';
import { Judgement } from '../../fields';
import { defineCommand, defineEvent, inOneUnit, type Stage } from '../define';
import { clearAlert, raiseAlert } from '../notices/alerts';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';

/** The engine compares the host's clock with the time that has really gone by. These rules say what follows. */

class ClockLimits {
  @Field(is.integer(1, 1440), "The most that the host's clock may jump, either way, and still be believed.")
  jumpMinutes!: number;

  @Field(
    is.integer(1, 366),
    "The most that it may be ahead of the journal's last commit when the ledger starts.",
  )
  downtimeDays!: number;
}

const clockLimits = defineParameter({
  name: 'clock-limits',
  summary: "How far the host's clock may jump before a live ledger stops trusting it",
  rule: OWN_RULE,
  source: 'seisan',
  type: is.objectOf(ClockLimits),
  initial: { jumpMinutes: 60, downtimeDays: 14 },
});

const ABOUT = 'clock';
const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

export function clockTrust(state: HouseState): ClockTrust {
  const { jumpMinutes, downtimeDays } = clockLimits.in(state);
  const jumpMs = jumpMinutes * MINUTE_MS;
  // Or else a restart would be a way of accepting a jump.
  const downtimeMs = state.alerts.has(ABOUT) ? jumpMs : downtimeDays * DAY_MS;
  return { jumpMs, downtimeMs, accepted: state.day.acceptedJump };
}

export function refuseIfClockJumped({ now, doubtedTime }: Context): Rejection | undefined {
  if (doubtedTime === undefined) return undefined;
  const detail = "The host's clock has jumped. Put it right, or accept it with accept-clock.";
  return reject('clock-jumped', OWN_RULE, detail, { now, hostTime: doubtedTime });
}

export const watchClock: Stage = {
  name: 'watch-clock',
  plan: (state, { now, doubtedTime }) =>
    inOneUnit(() => {
      if (doubtedTime === undefined) return clearAlert(state, ABOUT);
      if (state.alerts.has(ABOUT)) return [];
      return raiseAlert(state, {
        about: ABOUT,
        kind: 'clock-jumped',
        text: `The host's clock jumped from ${now} to ${doubtedTime}. The business date will not move until the clock is put right or accepted.`,
        figures: { from: now, to: doubtedTime },
      });
    }),
};

class AcceptClock extends Judgement {
  @Field(
    is.instant,
    "The true time, to within `clock-limits`. Naming it shows that the host's clock has been checked.",
  )
  time!: string;
}

export const ClockJumpAccepted = defineEvent<Judgement & NonNullable<ClockTrust['accepted']>>({
  type: 'ClockJumpAccepted',
  summary: "An operator accepted a jump of the host's clock.",
  audience: 'public',
  redact: ({ from, to }) => ({ from, to }),
  evolve({ day }, { from, to }) {
    day.acceptedJump = { from, to };
  },
});

export const acceptClock = defineCommand({
  name: 'accept-clock',
  summary: "Confirm that the host's clock is right after it has jumped",
  body: AcceptClock,
  decide(state, { time, reason, reference }, { now, doubtedTime }) {
    if (doubtedTime === undefined)
      return reject('clock-not-in-doubt', OWN_RULE, "The host's clock has not jumped.", { now });
    const { jumpMinutes } = clockLimits.in(state);
    const named = tokyoTime(time);
    if (named < minutesAfter(doubtedTime, -jumpMinutes) || named > minutesAfter(doubtedTime, jumpMinutes)) {
      const detail = `The host's clock says ${doubtedTime}, and not ${named}.`;
      return reject('clock-differs', OWN_RULE, detail, { hostTime: doubtedTime, time: named });
    }
    return [
      ClockJumpAccepted({ from: now, to: doubtedTime, reason, reference }),
      ...clearAlert(state, ABOUT),
    ];
  },
});
