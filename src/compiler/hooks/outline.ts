import { SourceMap } from 'node:module';
import { type Expression, getLineInfo, type Node, type Property, parse } from 'acorn';
import { expectedAt, HOOKS_RECEIVER, type HookBundle } from '../../model/index.ts';

/** The default export or a key of it, such as `resources.database.update`, and where it is written. */
export interface HookKey {
  path: string[];
  /** Absent where only running the code would tell. */
  holds?: 'object' | 'function' | 'other';
  /** As the source map names it. */
  source: string;
  line: number;
}

/** More would be a loop. */
const MOST_HOPS = 20;
const KINDS: Partial<Record<Expression['type'], HookKey['holds']>> = {
  ObjectExpression: 'object',
  FunctionExpression: 'function',
  ArrowFunctionExpression: 'function',
  ArrayExpression: 'other',
  Literal: 'other',
};

/** What can be told without running the code: the keys of object literals, through variables and spreads. */
export function outlineOf({ code, map }: HookBundle): HookKey[] {
  const { body } = parse(code, { ecmaVersion: 'latest' });
  const declarations = body.flatMap((statement) =>
    statement.type === 'VariableDeclaration' ? statement.declarations : [],
  );
  const variables = new Map(declarations.map(({ id, init }) => [id.type === 'Identifier' ? id.name : '', init]));
  const sourceMap = new SourceMap(JSON.parse(map));

  const placeOf = ({ start }: Node): Pick<HookKey, 'source' | 'line'> => {
    const { line, column } = getLineInfo(code, start);
    const entry = sourceMap.findEntry(line - 1, column);
    return 'originalSource' in entry
      ? { source: entry.originalSource, line: entry.originalLine + 1 }
      : { source: '', line: 1 };
  };
  const resolved = (node: Expression | null | undefined, hops = 0): Expression | undefined =>
    hops > MOST_HOPS
      ? undefined
      : node?.type === 'Identifier'
        ? resolved(variables.get(node.name), hops + 1)
        : (node ?? undefined);
  const membersOf = (node: Expression | undefined, hops = 0): [string, Property][] =>
    (node?.type === 'ObjectExpression' && hops < MOST_HOPS ? node.properties : []).flatMap((property) => {
      if (property.type === 'SpreadElement') return membersOf(resolved(property.argument), hops + 1);
      const { key, computed, kind } = property;
      const name = key.type === 'Literal' ? key.value : key.type === 'Identifier' && !computed ? key.name : undefined;
      return name === undefined || kind !== 'init' ? [] : [[String(name), property]];
    });
  const keysOf = (path: string[], written: Node, value: Expression | undefined): HookKey[] => {
    // Of two with one name, the later counts.
    const members = expectedAt(path).holds === 'object' ? [...new Map(membersOf(value))] : [];
    return [
      { path, holds: value && KINDS[value.type], ...placeOf(written) },
      ...members.flatMap(([name, own]) => keysOf([...path, name], own.key, resolved(own.value))),
    ];
  };
  return body.flatMap((statement) => {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const isHandover =
      call?.type === 'CallExpression' && call.callee.type === 'Identifier' && call.callee.name === HOOKS_RECEIVER;
    const [given] = isHandover ? call.arguments : [];
    const hooks = given?.type === 'Identifier' ? resolved(given) : undefined;
    return hooks ? keysOf([], hooks, hooks) : [];
  });
}
