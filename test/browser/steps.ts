import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';

// These find things by markup, since finding them by role is slow beside long tables. axe checks the roles.
const exactly = (tag: string, text: string) => `${tag}:text-is(${JSON.stringify(text)})`;

/** Two pages can have the same field or button, so it waits until the old page has gone. */
export async function go(page: Page, name: string) {
  await page.locator(exactly('nav a', name)).click();
  await page.locator(exactly('nav a[aria-current]', name)).waitFor();
}

/** Waits until every part of the page has had its answer. */
export const settle = (page: Page) => page.locator('body:not(.waiting):has(nav)').waitFor();

export async function closeSheet(page: Page) {
  await page.keyboard.press('Escape');
  await page.locator('dialog').waitFor({ state: 'detached' });
}

export const press = (within: Page | Locator, name: string) =>
  within.locator(exactly('button', name)).first().click();
export const panel = (page: Page, name: string) =>
  page.locator(`section:has(> header > ${exactly('h2', name)})`);
export const field = (within: Page | Locator, name: string) => within.locator(`[name=${name}]`).first();

/** Waits for it, and if it never comes says what was there. */
export async function expectText(within: Page | Locator, text: string | RegExp) {
  const scope = 'goto' in within ? within.locator('body') : within;
  // Playwright would match a string in any case, and so could stop waiting too soon.
  const hasText = typeof text === 'string' ? new RegExp(text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')) : text;
  // Once it has been seen it is not read again, since a live page may have moved on.
  await scope
    .filter({ hasText })
    .first()
    .waitFor()
    .catch(async (cause: unknown) => {
      const found = (await scope.allTextContents()).join('\n');
      throw new Error(`Expected ${String(text)}, and found: ${found}`, { cause });
    });
}

/** Fills in the form that is open, sends it and closes it. */
export async function submit(
  page: Page,
  values: Record<string, string> = {},
  outcome = 'Recorded at position',
) {
  const sheet = page.locator('dialog');
  for (const [name, value] of Object.entries(values)) await field(sheet, name).fill(value);
  await press(sheet, 'Send');
  await expectText(sheet, outcome);
  await closeSheet(page);
}

/** Opens a command's form, fills it in, sends it and closes it. */
export async function send(
  within: Page | Locator,
  button: string,
  values?: Record<string, string>,
  outcome?: string,
) {
  await press(within, button);
  await submit('goto' in within ? within : within.page(), values, outcome);
}

export const row = (within: Locator, text: string | RegExp) => within.locator('tr', { hasText: text });

export async function downloaded(within: Locator) {
  const [file] = await Promise.all([within.page().waitForEvent('download'), press(within, 'Download CSV')]);
  return readFileSync(await file.path(), 'utf8');
}

/** What an input offers for what has been typed, once the server has answered with `awaited` among it. */
export async function offered(input: Locator, typed: string, awaited: string) {
  await input.fill(typed);
  const options = input.locator('xpath=following-sibling::datalist/option');
  await options.and(input.page().locator(`[value="${awaited}"]`)).waitFor({ state: 'attached' });
  return options.evaluateAll((all) => all.map((option: any) => option.value));
}
