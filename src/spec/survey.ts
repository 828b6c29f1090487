import { LIMITS } from './limits.ts';
import { tooDeep, tooManyNodes } from './parse.ts';
import type { Raw } from './raw.ts';

export interface ExtensionUse {
  node: Raw;
  key: string;
  /** The keys that lead from the document's root to `node`. */
  path: string[];
}

export interface Survey {
  references: Raw[];
  /** Inside examples and other tools' extensions, where `$ref` may be no reference at all. */
  incidentalReferences: Raw[];
  extensions: ExtensionUse[];
}

/** Their keys are names that the author chose, so `default` or `example` means nothing special there. */
const NAME_MAPS = new Set([
  'properties',
  'patternProperties',
  'definitions',
  '$defs',
  'schemas',
  'responses',
  'parameters',
  'headers',
  'requestBodies',
  'securitySchemes',
  'securityDefinitions',
  'variables',
]);
const DATA_KEYS = new Set(['example', 'examples', 'default', 'enum', 'const']);
const EXTENSION = /^x[-_]terraform/i;

/** One pass over a document: enforces the limits on size and nesting, and collects references and extensions. */
export function survey(value: unknown, name: string): Survey {
  const found: Survey = { references: [], incidentalReferences: [], extensions: [] };
  const path: string[] = [];
  let nodes = 0;

  function visit(node: unknown, isData: boolean, isNameMap: boolean): void {
    nodes += 1;
    if (nodes > LIMITS.nodes) throw tooManyNodes(name);
    if (typeof node !== 'object' || node === null) return;
    if (path.length > LIMITS.nesting) throw tooDeep(name);
    const raw = node as Raw;
    if (typeof raw.$ref === 'string') (isData ? found.incidentalReferences : found.references).push(raw);
    for (const key of Object.keys(raw)) {
      const isKeyword = !isData && !isNameMap;
      const isMisplacedFlag = isNameMap && !isData && typeof raw[key] !== 'object';
      if ((isKeyword || isMisplacedFlag) && EXTENSION.test(key))
        found.extensions.push({ node: raw, key, path: [...path] });
      path.push(key);
      const holdsData = isData || (isKeyword && (DATA_KEYS.has(key) || key.startsWith('x-')));
      visit(raw[key], holdsData, isKeyword && NAME_MAPS.has(key));
      path.pop();
    }
  }

  visit(value, false, false);
  return found;
}
