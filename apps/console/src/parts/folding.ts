import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { language } from '../wording/language';

/** A phone has room for so few columns that its tables scroll instead. The styles turn at the same width. */
const DESK = '(min-width: 761px)';

/**
 * How many of a table's last columns must go beneath their rows for it to fit its frame. `pinned` columns at the very end
 * stay where they are. The number only grows while the columns and the frame's width are the same, so that a live
 * update does not shuffle the table.
 */
export function useFolding(frame: RefObject<HTMLElement>, names: readonly string[], pinned: number): number {
  const [width, setWidth] = useState(0);
  const layout = [...names, width, language()].join();
  const [folding, setFolding] = useState({ layout, count: 0 });
  const count = folding.layout === layout ? folding.count : 0;

  useLayoutEffect(() => {
    const watch = new ResizeObserver(() => setWidth(frame.current?.clientWidth ?? 0));
    if (frame.current) watch.observe(frame.current);
    setWidth(frame.current?.clientWidth ?? 0);
    return () => watch.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (!frame.current || !matchMedia(DESK).matches) return;
    let excess = frame.current.scrollWidth - frame.current.clientWidth;
    if (excess <= 1) return;
    const headings = [...(frame.current.querySelector('tr')?.cells ?? [])];
    let more = 0;
    for (const heading of headings.slice(1, headings.length - pinned).reverse()) {
      if (excess <= 0) break;
      excess -= heading.offsetWidth;
      more++;
    }
    if (more > 0) setFolding({ layout, count: count + more });
  });
  return count;
}
