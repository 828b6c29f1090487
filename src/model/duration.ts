const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export const DURATION_HELP = 'a duration such as 90s, 20.5m or 2h45m';

/** Milliseconds, or undefined when the text is no duration. */
export function parseDuration(text: string): number | undefined {
  if (!/^((\d+(\.\d*)?|\.\d+)(ms|s|m|h))+$/.test(text)) return undefined;
  const terms = [...text.matchAll(/([\d.]+)([a-z]+)/g)];
  return Math.round(terms.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (UNIT_MS[unit] ?? 0), 0));
}
