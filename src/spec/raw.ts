/** An object of a parsed document. Nothing about its content is trusted. */
export type Raw = { [key: string]: unknown };

/** Something in a document, to be turned into a file and a line only if it is reported. */
export interface Place {
  node: object;
  key?: string;
  /** When it is known already. `node` then only tells the file. */
  line?: number;
}

export function isRaw(value: unknown): value is Raw {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asRaw(value: unknown): Raw {
  return isRaw(value) ? value : {};
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** YAML reads an unquoted `1.0` or `true` as no string, where the author meant one. */
export function asText(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? value : undefined;
}

export function asTexts(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((item) => asText(item) ?? []);
}

/** Also takes `"true"`, and the `yes` and `on` of YAML 1.1. */
export function asBoolean(value: unknown): boolean | undefined {
  if (typeof value !== 'string') return typeof value === 'boolean' ? value : undefined;
  if (/^(true|yes|on)$/i.test(value.trim())) return true;
  return /^(false|no|off)$/i.test(value.trim()) ? false : undefined;
}

export function childOf(parent: unknown, key: string | number): unknown {
  return typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key) ? (parent as Raw)[key] : undefined;
}

/** By code unit, so that no result depends on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function sortedEntries(value: unknown): [string, unknown][] {
  return Object.entries(asRaw(value)).sort(([a], [b]) => compareText(a, b));
}
