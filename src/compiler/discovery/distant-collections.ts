import { groupBy } from '../compact.ts';
import { singular } from '../names.ts';
import { successResponses } from '../operations/media.ts';
import { isItemShape } from '../paths.ts';
import type { Endpoints } from './endpoints.ts';

const spelling = (shape: string): string => shape.toLowerCase().replace(/[^/]+$/, singular);
const withoutParent = (shape: string): string => shape.replace(/\/\{\}(\/[^/]+)$/, '$1');

/**
 * A PUT with no POST on its collection is taken to create. That is wrong where the POST is only spelt apart, as
 * `/notes` for `/note/{id}`, or is under a parent, as `/users/{user}/notes` for `/users/notes/{id}`.
 * Gives such items, in the map from item to collection, the one collection that no other item has.
 */
export function joinDistantCollections(collections: Map<string, string>, endpoints: Endpoints): void {
  const claimed = new Set(collections.values());
  const free = [...endpoints.byShape.keys()].filter(
    (shape) => !isItemShape(shape) && !claimed.has(shape) && endpoints.find(shape, 'POST'),
  );
  const [alike, nested] = [groupBy(free, spelling), groupBy(free, (shape) => spelling(withoutParent(shape)))];
  for (const [item, collection] of collections) {
    const put = endpoints.find(item, 'PUT');
    if (!put || !endpoints.find(item, 'GET') || endpoints.find(collection, 'POST')) continue;
    if (successResponses(put).some(({ status }) => status === '201')) continue;
    const [only, second] = alike.get(spelling(collection)) ?? nested.get(spelling(collection)) ?? [];
    if (only === undefined || second !== undefined || claimed.has(only)) continue;
    collections.set(item, only);
    claimed.add(only);
  }
}
