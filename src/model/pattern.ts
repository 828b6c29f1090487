import { createContext, Script } from 'node:vm';

const patterns = new Map<string, RegExp | undefined>();

/** Undefined for a pattern in a dialect that JavaScript would refuse or misread. */
export function compilePattern(pattern: string): RegExp | undefined {
  if (!patterns.has(pattern)) {
    const foreign = /\\[AZzhQ]|\[:\w+:\]|&&|^\/.*\/[a-z]*$/.test(pattern);
    patterns.set(
      pattern,
      foreign ? undefined : (tryRegExp(pattern, 'u') ?? (/\\p/i.test(pattern) ? undefined : tryRegExp(pattern, ''))),
    );
  }
  return patterns.get(pattern);
}

function tryRegExp(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}

const MATCH_LIMIT_MS = 500;
const tooSlow = new Set<string>();
let matcher: { script: Script; context: Record<string, unknown> } | undefined;

/** A pattern may backtrack for hours, and only a script can be given a time limit. Past it, the API is left to judge. */
export function breaksPattern(pattern: string, value: string): boolean {
  const expression = compilePattern(pattern);
  if (!expression || tooSlow.has(pattern)) return false;
  matcher ??= { script: new Script('expression.test(value)'), context: createContext() };
  try {
    const context = Object.assign(matcher.context, { expression, value });
    return matcher.script.runInContext(context, { timeout: MATCH_LIMIT_MS }) === false;
  } catch {
    tooSlow.add(pattern);
    return false;
  }
}
