import { SourceMap } from 'node:module';
import { type Node, type ObjectExpression, type Program, parse } from 'acorn';
import { HOOKS_RECEIVER, type HookBundle } from '../../model/index.ts';

/** A key of the default export, such as `resources.database.update`, and where it is written. */
export interface HookKey {
  path: string[];
  /** As the source map names it. */
  source: string;
  line: number;
}

type Syntax = Program['body'][number] | Extract<ObjectExpression['properties'][number], { type: 'Property' }>['value'];

/** More would be a loop. */
const MOST_HOPS = 20;

/** The keys that can be told without running the code: those of object literals, through variables and spreads. */
export function outlineOf({ code, map }: HookBundle): HookKey[] {
  const { body } = parse(code, { ecmaVersion: 'latest', locations: true });
  const declarations = body.flatMap((statement) =>
    statement.type === 'VariableDeclaration' ? statement.declarations : [],
  );
  const variables = new Map(declarations.map(({ id, init }) => [id.type === 'Identifier' ? id.name : '', init]));
  const sourceMap = new SourceMap(JSON.parse(map));

  const placeOf = ({ loc }: Node): Omit<HookKey, 'path'> => {
    const entry = sourceMap.findEntry((loc?.start.line ?? 1) - 1, loc?.start.column ?? 0);
    return 'originalSource' in entry
      ? { source: entry.originalSource, line: entry.originalLine + 1 }
      : { source: '', line: 1 };
  };
  const keysOf = (node: Syntax | null | undefined, above: string[], hops: number): HookKey[] => {
    if (hops > MOST_HOPS) return [];
    if (node?.type === 'Identifier') return keysOf(variables.get(node.name), above, hops + 1);
    if (node?.type !== 'ObjectExpression') return [];
    return node.properties.flatMap((property) => {
      if (property.type === 'SpreadElement') return keysOf(property.argument, above, hops + 1);
      const { key, computed, value } = property;
      const name = key.type === 'Literal' ? key.value : key.type === 'Identifier' && !computed ? key.name : undefined;
      if (name === undefined) return [];
      const path = [...above, String(name)];
      const hasKeys = path[0] === 'resources' && path.length < 3;
      return [{ path, ...placeOf(key) }, ...(hasKeys ? keysOf(value, path, 0) : [])];
    });
  };
  return body.flatMap((statement) => {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const isHandover =
      call?.type === 'CallExpression' && call.callee.type === 'Identifier' && call.callee.name === HOOKS_RECEIVER;
    const [hooks] = isHandover ? call.arguments : [];
    return hooks?.type === 'Identifier' ? keysOf(hooks, [], 0) : [];
  });
}
