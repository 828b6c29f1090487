import type { PlanTimes } from './terraform.ts';

const [LEFT, RIGHT, TOP, BOTTOM] = [60, 590, 50, 260];
const [INK, OURS, FLOOR] = ['#24292f', '#6f42c1', '#6e7781'];

/** Plan time against API size, as SVG. */
export function planChart({ floor, ours }: PlanTimes): string {
  const tick = 0.25;
  const ticks = Math.ceil((Math.max(floor, ...ours.map(({ seconds }) => seconds)) * 1.1) / tick);
  const most = Math.log10(Math.max(...ours.map(({ types }) => types)));
  const x = (types: number): number => Math.round(LEFT + 25 + (Math.log10(types) / most) * (RIGHT - LEFT - 50));
  const y = (seconds: number): number => Math.round(BOTTOM - (seconds / (ticks * tick)) * (BOTTOM - TOP));
  const label = (left: number, top: number, words: string, anchor = 'middle', colour = INK): string =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="${colour}">${words}</text>`;
  const rule = (seconds: number, style: string): string =>
    `<line x1="${LEFT}" x2="${RIGHT}" y1="${y(seconds)}" y2="${y(seconds)}" ${style}/>`;
  const parts = [
    '<title>Plan time against the number of resource types</title>',
    '<rect width="620" height="310" fill="#fff"/>',
    label(LEFT, 26, 'Seconds for "terraform plan" of one object', 'start'),
    ...Array.from(
      { length: ticks + 1 },
      (_, index) =>
        rule(index * tick, 'stroke="#e1e4e8"') + label(LEFT - 8, y(index * tick) + 4, (index * tick).toFixed(2), 'end'),
    ),
    rule(floor, `stroke="${FLOOR}" stroke-dasharray="5 4"`),
    label(RIGHT, y(floor) + 16, `the floor, with 1 type: ${floor.toFixed(2)}`, 'end', FLOOR),
    `<polyline fill="none" stroke="${OURS}" stroke-width="2" points="${ours.map(({ types, seconds }) => `${x(types)},${y(seconds)}`).join(' ')}"/>`,
    ...ours.flatMap(({ types, seconds }) => [
      `<circle cx="${x(types)}" cy="${y(seconds)}" r="4" fill="${OURS}"/>`,
      label(x(types), y(seconds) - 10, seconds.toFixed(2), 'middle', OURS),
      label(x(types), BOTTOM + 18, types.toLocaleString('en')),
    ]),
    label((LEFT + RIGHT) / 2, BOTTOM + 40, 'Resource types in the API (log scale)'),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 310" width="620" font-family="sans-serif" font-size="13">\n${parts.join('\n')}\n</svg>\n`;
}
