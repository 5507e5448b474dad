import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { grouped, roughly } from '../wording/figures';
import { t } from '../wording/language';

export interface Series {
  readonly title: string;
  /** `cover` is what is held, and `risk` what it is held against. */
  readonly look: 'cover' | 'risk';
  readonly points: readonly (readonly [date: string, figure: string])[];
}

interface PlotProps {
  readonly title: string;
  readonly series: readonly Series[];
  /** Separate days within these dates, drawn as stems rather than as a line. */
  readonly span?: readonly [from: string, to: string];
}

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [230, 52, 24, 12, 26];
const DATE_WIDTH = 64;

/** From zero, in steps of 1, 2 or 5 times a power of ten. */
function ticksTo(highest: number): number[] {
  const rough = (highest || 4) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  return Array.from({ length: Math.max(Math.ceil(highest / step), 1) + 1 }, (_, index) => index * step);
}

export function Plot({ title, series, span }: PlotProps): JSX.Element {
  const frame = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(600);
  useLayoutEffect(() => {
    const watch = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 600));
    if (frame.current) watch.observe(frame.current);
    return () => watch.disconnect();
  }, []);

  const points = series.flatMap((each) => each.points);
  const dates = [...new Set([...(span ?? []), ...points.map(([date]) => date)])].sort();
  const placeOf = (date = ''): number => (span ? Date.parse(date) : dates.indexOf(date));
  const [first, last] = [placeOf(dates[0]), placeOf(dates.at(-1))];
  const ticks = ticksTo(Math.max(0, ...points.map(([, figure]) => Number(figure))));
  const x = (date: string): number =>
    LEFT + 12 + (last > first ? (placeOf(date) - first) / (last - first) : 0.5) * (width - LEFT - RIGHT - 12);
  const y = (figure: number | string): number =>
    HEIGHT - BOTTOM - (Number(figure) / (ticks.at(-1) ?? 1)) * (HEIGHT - TOP - BOTTOM);
  const named: string[] = [];
  for (const date of span ?? dates)
    if (named.every((other) => x(date) - x(other) >= DATE_WIDTH)) named.push(date);

  return (
    <figure class="plot" ref={frame}>
      <svg width={width} height={HEIGHT} role="img" aria-label={t(title)}>
        {ticks.map((tick) => (
          <g key={tick}>
            <line class="rule" x1={LEFT} x2={width} y1={y(tick)} y2={y(tick)} />
            <text x={LEFT - 8} y={y(tick) + 4} text-anchor="end">
              {roughly(tick)}
            </text>
          </g>
        ))}
        {named.map((date, index) => (
          <text
            key={date}
            x={x(date)}
            y={HEIGHT - 6}
            text-anchor={span ? (index ? 'end' : 'start') : 'middle'}
          >
            {span ? date : date.slice(5)}
          </text>
        ))}
        {series.map(({ title, look, points }) => {
          const line = points.map(([date, figure]) => `${x(date)},${y(figure)}`).join(' ');
          const floor = [points.at(-1), points[0]]
            .map((point) => point && `${x(point[0])},${y(0)}`)
            .join(' ');
          return (
            <g key={title} class={look}>
              {!span && look === 'cover' && <polygon points={`${line} ${floor}`} />}
              <path
                d={
                  span
                    ? points.map(([date, figure]) => `M${x(date)},${y(0)}V${y(figure)}`).join('')
                    : line && `M${line}`
                }
              />
              {points.map(([date, figure]) => (
                <circle key={date} cx={x(date)} cy={y(figure)} r={look === 'cover' && !span ? 5 : 3}>
                  <title>{`${date} ${t(title)} ${grouped(figure)}`}</title>
                </circle>
              ))}
            </g>
          );
        })}
      </svg>
      <figcaption>
        {series.map(({ title, look }) => (
          <span key={title} class={look}>
            {t(title)}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
