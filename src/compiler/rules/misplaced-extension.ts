import type { Api } from '../../spec/api.ts';
import type { Raw } from '../../spec/raw.ts';
import type { ExtensionUse } from '../../spec/survey.ts';
import { extensionNamed, type Placement } from '../extensions.ts';
import { collectionShapeOf, isItemShape, shapeOf } from '../paths.ts';
import type { Rule } from './rule.ts';

const PLACES: Record<Placement, string> = {
  root: 'the root of the spec',
  path: 'the path',
  create: 'the operation that creates the object',
  list: 'the operation that lists objects',
  operation: 'an operation',
  response: 'a response',
  property: 'a property',
  header: 'a header parameter',
  'API key': 'an API key security scheme',
};
const SCHEMA_KEYS = new Set(['schema', 'schemas', 'definitions', '$defs', 'properties']);

export const misplacedExtension: Rule = {
  id: 'misplaced-extension',
  severity: 'error',
  summary: 'An extension stands where it has no effect.',
  fix: 'Move it to where the message says.',
  *check(api) {
    if (api.documents.extensions.length === 0) return;
    const known = placements(api);
    for (const use of api.documents.extensions) {
      const allowed = extensionNamed(use.key)?.on;
      const actual = known.get(use.node) ?? placementsByPath(use);
      if (!allowed || allowed.some((placement) => actual.includes(placement))) continue;
      const message = `${use.key} has no effect here. It belongs on ${allowed.map((item) => PLACES[item]).join(' or ')}.`;
      yield { place: use, message };
    }
  },
};

function placements(api: Api): Map<Raw, Placement[]> {
  const known = new Map<Raw, Placement[]>([[api.node, ['root']]]);
  for (const scheme of api.securitySchemes) known.set(scheme.node, scheme.kind === 'apiKey' ? ['API key'] : []);
  const posted = new Set(api.operations.filter(({ method }) => method === 'POST').map(({ path }) => shapeOf(path)));
  for (const { method, path, node, pathNode, parameters, responses } of api.operations) {
    known.set(pathNode, ['path']);
    const shape = shapeOf(path);
    const isUpdate = isItemShape(shape) && method !== 'POST' && posted.has(collectionShapeOf(shape));
    const roles: Placement[] =
      method === 'GET' ? (isItemShape(shape) ? [] : ['list']) : method === 'DELETE' || isUpdate ? [] : ['create'];
    known.set(node, ['operation', ...roles]);
    for (const parameter of parameters)
      known.set(parameter.node, parameter.in === 'header' ? ['header'] : ['property']);
    for (const response of responses) known.set(response.node, ['response']);
  }
  return known;
}

/** For what no operation uses directly: schemas, and shared parts that are not referred to. */
function placementsByPath({ node, key, path, inRoot }: ExtensionUse & { inRoot: boolean }): Placement[] {
  if (path.at(-1) === 'properties' && path.at(-2) !== 'properties' && typeof node[key] !== 'object') return [];
  if (node.in !== undefined && typeof node.name === 'string')
    return node.in === 'header' ? ['header'] : node.in === 'body' ? [] : ['property'];
  if (!inRoot || path.some((step) => SCHEMA_KEYS.has(step))) return ['property'];
  if (path.at(-2) === 'responses') return ['response'];
  return path.length === 2 && path[0] === 'paths' ? ['path'] : [];
}
