import { startSeisan } from './cli';
import { Http } from './http';

/** What `npm start` serves, on a free port. A role's token is taken from the link that is printed for it. */
export async function startDemo() {
  const demo = await startSeisan(['demo', '--serve', '--port', '0'], /Ctrl-C/);
  const printed = (pattern: string) => new RegExp(pattern, 'm').exec(demo.output())![1];
  const tokenOf = (role: string) => printed(`^ +${role} +${demo.url}/#token=(\\S+)$`);
  return {
    ...demo,
    data: printed('The ledger is in (\\S+),'),
    tokenOf,
    as: (role: string) => new Http(demo, tokenOf(role)),
  };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;
