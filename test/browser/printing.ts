import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { PICTURES } from './inspection';

/** A4 less the side margins of 12 mm, at 96 to the inch. */
const PRINTED_WIDTH_PX = 703;

/** The page as it prints: the paper in points, its figures, and any that would run off the sheet. */
export async function printed(page: Page, name: string) {
  const screen = page.viewportSize()!;
  const pdf = (
    await page.pdf({ preferCSSPageSize: true, path: PICTURES && join(PICTURES, `${name}.pdf`) })
  ).toString('latin1');
  await page.emulateMedia({ media: 'print' });
  await page.setViewportSize({ ...screen, width: PRINTED_WIDTH_PX });
  const cells = await page
    .locator('td.figure:visible')
    .evaluateAll((all) =>
      all.map((cell) => ({ text: cell.textContent!, right: cell.getBoundingClientRect().right })),
    );
  await page.emulateMedia({ media: null });
  await page.setViewportSize(screen);
  return {
    size: /MediaBox \[0 0 ([\d.]+) ([\d.]+)\]/
      .exec(pdf)!
      .slice(1)
      .map((points) => Math.round(Number(points))),
    pages: pdf.match(/\/Type \/Page\b/g)!.length,
    figures: cells.map(({ text }) => text),
    cutOff: cells.filter(({ right }) => right > PRINTED_WIDTH_PX + 1),
  };
}
