import { exec, type JsonValue } from 'jsonpath-rfc9535';
import { InputError } from '../errors.ts';
import { linesOf } from './locate.ts';
import { asBoolean, childOf, isRaw, type Place, type Raw } from './raw.ts';
import type { Document } from './reader.ts';

interface Match {
  value: unknown;
  parent: unknown;
  key: string | number | undefined;
}

/** Applies an OpenAPI Overlay in place, and returns the actions whose target matched nothing. */
export function applyOverlay(spec: Raw, overlay: Document): { place: Place; target: string }[] {
  const actions = childOf(overlay.value, 'actions');
  if (childOf(overlay.value, 'overlay') === undefined || !Array.isArray(actions)) {
    throw new InputError(
      `${overlay.name} is not an OpenAPI Overlay. It needs "overlay: 1.0.0" and a list of "actions".`,
    );
  }
  return actions.flatMap((action: unknown, index) => {
    const refuse = (problem: string): never => {
      throw new InputError(`${overlay.name}:${linesOf(overlay, [['actions', String(index)]])[0]}: ${problem}`);
    };
    if (!isRaw(action) || typeof action.target !== 'string') return refuse('This action needs a "target", a JSONPath.');
    const matches = select(spec, action.target, refuse);
    if (asBoolean(action.remove)) remove(matches);
    else update(matches, newContent(spec, action, refuse), refuse);
    return matches.length === 0 ? [{ place: { node: action, key: 'target' }, target: action.target }] : [];
  });
}

type Refuse = (problem: string) => never;

function newContent(spec: Raw, action: Raw, refuse: Refuse): unknown {
  if (typeof action.copy !== 'string')
    return action.update ?? refuse('This action needs "update", "copy" or "remove: true".');
  const sources = select(spec, action.copy, refuse);
  return sources.length === 1
    ? sources[0]?.value
    : refuse(`"copy" must match one node, and matches ${sources.length}.`);
}

function select(spec: Raw, expression: string, refuse: Refuse): Match[] {
  const matches: Match[] = [];
  try {
    exec(spec as JsonValue, expression, (value, escaped) => {
      const path = escaped.map(unescapeKey);
      matches.push({ value, parent: path.slice(0, -1).reduce<unknown>(childOf, spec), key: path.at(-1) });
    });
  } catch {
    refuse(
      `${JSON.stringify(expression)} is not a JSONPath (RFC 9535). Quote keys that hold a slash: $.paths['/pets'].`,
    );
  }
  return matches;
}

/** The library spells keys as in a normalized path, with `'`, `\` and control characters escaped. */
function unescapeKey(key: string | number): string | number {
  return typeof key === 'number'
    ? key
    : key.replace(/\\(u[0-9a-f]{4}|.)/g, (all, char) => (char === "'" ? char : JSON.parse(`"${all}"`)));
}

function remove(matches: Match[]): void {
  const removed = Symbol('removed');
  const lists = new Set<unknown[]>();
  for (const { parent, key } of matches) {
    if (Array.isArray(parent)) {
      lists.add(parent);
      parent[Number(key)] = removed;
    } else if (isRaw(parent)) delete parent[String(key)];
  }
  for (const list of lists) list.splice(0, list.length, ...list.filter((item) => item !== removed));
}

function update(matches: Match[], content: unknown, refuse: Refuse): void {
  for (const { value, parent, key } of matches) {
    const copy = structuredClone(content);
    if (Array.isArray(value)) value.push(...(Array.isArray(copy) ? copy : [copy]));
    else if (isRaw(value))
      merge(value, isRaw(copy) ? copy : refuse('The target is an object, so "update" must be one.'));
    else if (key !== undefined) (parent as Raw)[key] = copy;
  }
}

function merge(target: Raw, source: Raw): void {
  for (const [key, value] of Object.entries(source)) {
    const existing = childOf(target, key);
    if (isRaw(existing) && isRaw(value)) merge(existing, value);
    else if (Array.isArray(existing) && Array.isArray(value)) existing.push(...value);
    else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  }
}
