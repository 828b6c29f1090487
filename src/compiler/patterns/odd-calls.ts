import type { ApiOperation } from '../../spec/api.ts';
import { compact } from '../compact.ts';
import type { Below, Endpoints } from '../discovery/endpoints.ts';
import type { Group } from '../discovery/group.ts';
import { bodySchemaOf } from '../discovery/offers.ts';
import { snakeCase } from '../names.ts';
import { canSucceed, gistOf, label } from '../operations/media.ts';
import { isItemShape, shapeOf } from '../paths.ts';
import { RELATED, SAYS_DELETES, SAYS_FINISHES, SAYS_UPDATES } from '../vocabulary.ts';
import { lastParameterOf } from './listed-object.ts';
import type { Proposal } from './proposal.ts';

/** A POST below the object that needs nothing, and whose path or summary has the very word. */
function isDeleteByPost({ operation, words }: Below): boolean {
  const needsNothing =
    !bodySchemaOf(operation)?.required.size && !operation.parameters.some((own) => own.in === 'query' && own.required);
  const isNamed =
    /^(delete|destroy)$/.test(String(words)) ||
    (/^(remove|revoke)$/.test(String(words)) && /\bdelete/i.test(gistOf(operation)));
  return operation.method === 'POST' && needsNothing && isNamed;
}

/** A DELETE for which the spec lists only errors still deletes, and so does a POST to `/delete`. */
export function oddDeleteOf(
  { shape, operations }: Group,
  endpoints: Endpoints,
): Proposal<Group['operations']> | undefined {
  if (operations.delete || !isItemShape(shape)) return undefined;
  const silent = endpoints.at(shape).find(({ method }) => method === 'DELETE');
  const remove = silent ?? endpoints.below(shape).find(isDeleteByPost)?.operation;
  const evidence = silent
    ? ['it is the DELETE at its path', 'although it declares no successful response']
    : ['its path has no DELETE', 'that call is named so, and needs nothing'];
  return remove && { value: { ...operations, delete: remove }, claim: `${label(remove)} deletes it`, evidence };
}

function objectionTo(write: ApiOperation, { read }: Group['operations']): string | undefined {
  const gist = gistOf(write);
  const mayUpdate = gist.split(/\b(?:or|and)\b/).some((clause) => SAYS_UPDATES.test(clause));
  if (SAYS_DELETES.test(gist) || (SAYS_FINISHES.test(gist) && !mayUpdate)) return 'its summary says that it acts';
  const [asked, own] = [write, read].map((call) => call && snakeCase(lastParameterOf(call).name));
  return isItemShape(shapeOf(write.path)) && asked !== own && RELATED.test(asked ?? '')
    ? "its path asks for another thing's id"
    : undefined;
}

/** Of the writes at an object's path, the update is one that says so, and never one that says it does something else. */
export function oddUpdateOf(
  { shape, operations }: Group,
  endpoints: Endpoints,
): Proposal<Group['operations']> | undefined {
  const { create, update } = operations;
  const objection = update && update !== create ? objectionTo(update, operations) : undefined;
  if (!isItemShape(shape) || (update && !objection)) return undefined;
  const found = endpoints
    .at(shape)
    .toReversed()
    .find((own) => own !== update && own.method !== 'DELETE' && own.body.length > 0 && SAYS_UPDATES.test(gistOf(own)));
  const value = compact({ ...operations, update: found });
  if (!found)
    return update && objection ? { value, claim: `${label(update)} is no update`, evidence: [objection] } : undefined;
  const doubts = canSucceed(found) ? [] : ['although it declares no successful response'];
  return { value, claim: `${label(found)} updates it`, evidence: ['its summary says so', ...doubts] };
}
