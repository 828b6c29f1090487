import type { Resource } from '../../model/index.ts';
import { idIn } from '../remote/reading/answer.ts';
import { childrenOf, entriesOf, type Fields, isFields, type Value } from '../values/value.ts';
import { isAnswer } from './plain.ts';

/** Whether one object in an answer has both of these values, so that a result which has them is a copy of it. */
function holdsBoth(json: Value | undefined, id: string, name: string): boolean {
  const own = isFields(json) ? entriesOf(json) : [];
  const isCopied = idIn(json, ['id']) === id && own.some(([key, value]) => key !== 'id' && String(value) === name);
  return isCopied || childrenOf(json).some((child) => holdsBoth(child, id, name));
}

/** The id that the user has `chosen`, and any other that a hook's result has `told`. `last` is the answer to its last write. */
export function idsIn(
  { identifier, name }: Resource,
  returned: Fields,
  planned: Fields,
  result: unknown,
  last: Value | undefined,
): { chosen?: string; told?: string } {
  if (!identifier) return { chosen: name };
  const holder = identifier.attribute ?? 'id';
  const [named, chosen, id] = [idIn(returned, [holder]), idIn(planned, [holder]), idIn(returned, ['id'])];
  // Where another property addresses the object, the `id` that the API answers is not that.
  const isApis =
    holder !== 'id' && (isAnswer(result) || (id !== undefined && named !== undefined && holdsBoth(last, id, named)));
  return { chosen, told: [named, isApis ? undefined : id].find((own) => own !== undefined && own !== chosen) };
}
