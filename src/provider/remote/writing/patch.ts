import { entriesOf, type Fields, fieldOf, isEqual, isFields, type Value } from '../../values/value.ts';

function differingKeys(before: Fields, after: Fields): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => !isEqual(fieldOf(before, key), fieldOf(after, key)));
}

/** RFC 7396. */
export function mergePatch(before: Value | undefined, after: Value | undefined): Value {
  if (!isFields(before) || !isFields(after)) return after ?? null;
  return Object.fromEntries(
    differingKeys(before, after).map((key) => [key, mergePatch(fieldOf(before, key), fieldOf(after, key))]),
  );
}

/** RFC 6902. `held` is what the API has, which decides between adding and replacing. Lists are replaced whole. */
export function jsonPatch(
  before: Value | undefined,
  after: Value | undefined,
  held: Value | undefined,
  path = '',
): Fields[] {
  if (after === undefined) return held === undefined ? [] : [{ op: 'remove', path }];
  if (!isFields(before) || !isFields(after) || !isFields(held))
    return [{ op: held === undefined ? 'add' : 'replace', path, value: after }];
  return differingKeys(before, after).flatMap((key) =>
    jsonPatch(
      fieldOf(before, key),
      fieldOf(after, key),
      fieldOf(held, key),
      `${path}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`,
    ),
  );
}

/** The top-level properties that differ, each whole. */
export function changedProperties(before: Value | undefined, after: Fields): Fields {
  return Object.fromEntries(
    entriesOf(after).filter(([key, value]) => value === null || !isEqual(fieldOf(before, key), value)),
  );
}
