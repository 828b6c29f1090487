// The yardstick for coverage, kept independent of the compiler.
// A lifecycle is an item path with GET and DELETE, plus POST on its collection or PUT on itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LARGEST_VENDORS = /^(azure|googleapis|amazonaws|microsoft|github|twilio|adyen)/;

type PathItem = Record<string, unknown>;

/** A path without its parameter names or trailing slash. */
export function shape(path: string): string {
  return path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');
}

/** The shapes of the item paths that have a lifecycle. */
function lifecycles(spec: { paths?: Record<string, PathItem> }): string[] {
  const items = new Map<string, PathItem>();
  for (const [path, item] of Object.entries(spec.paths ?? {}))
    items.set(shape(path), { ...items.get(shape(path)), ...item });
  const creatable = (key: string, item: PathItem): unknown => item.put || items.get(key.slice(0, -3))?.post;
  return [...items]
    .filter(([key, item]) => key.endsWith('/{}') && item.get && item.delete && creatable(key, item))
    .map(([key]) => key);
}

/** Every spec of the corpus that has a lifecycle. */
export function* corpus(root: string): Generator<{ name: string; file: string; found: string[] }> {
  for (const name of readdirSync(root, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!name.endsWith('.json') || LARGEST_VENDORS.test(name)) continue;
    const file = join(root, name);
    const found = lifecycles(JSON.parse(readFileSync(file, 'utf8')));
    if (found.length > 0) yield { name, file, found };
  }
}
