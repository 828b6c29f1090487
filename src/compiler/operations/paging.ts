import type { Paging } from '../../model/index.ts';
import type { ApiOperation, ApiParameter } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import type { OperationConfig } from '../config/schema.ts';
import { snakeCase } from '../names.ts';
import { answerOf } from './media.ts';
import { keysOf, parsePropertyPath, schemaAt } from './property-path.ts';

const PAGE = /^(p|page|page_?(number|num|no|index)|current_page|start_page)$/;
const OFFSET = /^(page_)?(offset|skip|start|start_?(index|at|position)|first_result)$/;
const CURSOR =
  /^(page_?|next_?|next_page_|pagination_|start_|after_|continuation_|skip_?)?(cursor|token|marker)$|^(page_|starting_|start_)?after$|^(after|since)_id$|^(continue|continuation|next|next_page|page|offset)$/;
const SIZE = /^(limit|per_?page|page_?(size|limit)|max_?results|top|size|count|max)$/;
const SURE_SIZE = /^(per_?page|page_?(size|limit)|max_?results)$/;

function find(
  operation: ApiOperation,
  pattern: RegExp,
  accepts: (parameter: ApiParameter) => boolean,
): ApiParameter | undefined {
  return operation.parameters.find(
    (parameter) => parameter.in === 'query' && pattern.test(snakeCase(parameter.name)) && accepts(parameter),
  );
}

const isNumeric = ({ schema }: ApiParameter): boolean =>
  schema.type === 'integer' || schema.type === 'number' || /^\d+$/.test(schema.text('default') ?? '');
const isCursor = ({ name, schema }: ApiParameter): boolean =>
  name !== 'token' && !schema.text('format')?.startsWith('date');

/** A larger page saves few calls, and takes the API long. */
const LARGEST_PAGE = 1000;
const SAYS_MOST = /\b(?:max(?:imum)?\b[a-z ]{0,30}?[\s:=`*(]*|up to |at most |between \d+ and )(\d{2,6})\b(?![,.]?\d)/i;

/** The largest page, by the parameter's bounds or else its description. */
function sizeOf(parameter: ApiParameter | undefined): Paging['size'] {
  if (!parameter) return undefined;
  const { name, schema } = parameter;
  const said = SAYS_MOST.exec(schema.text('description')?.slice(0, 400) ?? '')?.[1];
  const bound = Number(schema.get('maximum')) - Number(schema.get('exclusiveMaximum') === true);
  const most = schema.values
    ? Math.max(...schema.values.map(Number).filter((value) => value <= LARGEST_PAGE))
    : Math.min(bound || Number(schema.get('exclusiveMaximum') ?? Number.NaN) - 1 || Number(said), LARGEST_PAGE);
  return Number.isInteger(most) && most > (Number(schema.get('default')) || 1) ? { parameter: name, most } : undefined;
}

/** Whether the objects of a list have that property, so that a parameter of its name may be a filter. */
function isPropertyIn(schema: Schema | undefined, name: string, depth = 2): boolean {
  if (schema?.type === 'array') return keysOf(schema.items).some((key) => snakeCase(key) === snakeCase(name));
  return depth > 0 && keysOf(schema).some((key) => isPropertyIn(schemaAt(schema, [key]), name, depth - 1));
}

/** The parameters that turn pages. What a response says about further pages is recognised when it arrives. */
export function pagingOf(operation: ApiOperation, given: OperationConfig['paging']): Paging {
  const size = find(operation, SIZE, isNumeric);
  const setsSize = (own: ApiParameter): boolean =>
    isNumeric(own) && !isPropertyIn(answerOf(operation).schema, own.name);
  const likeliest = find(operation, SURE_SIZE, setsSize) ?? find(operation, SIZE, setsSize);
  const { size: parameter = likeliest?.name, max_size: most, ...turning } = given ?? {};
  const named = operation.parameters.find(({ name }) => name === parameter);
  const largest = typeof parameter === 'string' && most ? { parameter, most } : sizeOf(named);
  // A size alone leaves the rest to be inferred.
  if (given && (Object.keys(turning).length > 0 || Object.keys(given).length === 0)) {
    const from = given.cursor_from === undefined ? undefined : parsePropertyPath(given.cursor_from);
    return compact({
      page: given.page === undefined ? undefined : { parameter: given.page, first: given.first_page ?? 1 },
      offset: given.offset,
      cursor: given.cursor === undefined ? undefined : compact({ parameter: given.cursor, from }),
      next: given.next === undefined ? undefined : parsePropertyPath(given.next),
      size: largest,
    });
  }
  const page = find(operation, PAGE, isNumeric);
  // Beside a size, `first` is where to start. Alone, it is the size.
  const offset = find(operation, OFFSET, isNumeric) ?? (size && find(operation, /^first$/, isNumeric));
  const cursor = find(
    operation,
    CURSOR,
    (parameter) => parameter !== page && parameter !== offset && isCursor(parameter),
  );
  const cutAt = page || offset || cursor ? 0 : Number(size?.schema.get('default'));
  const first = Number(page?.schema.get('default') ?? page?.schema.get('minimum'));
  return compact({
    page: page && compact({ parameter: page.name, first: first === 0 || first === 1 ? first : undefined }),
    offset: offset?.name,
    cursor: cursor && { parameter: cursor.name },
    // With no way to ask for the rest, a size could only cut the list short.
    size: page || offset || cursor || given ? largest : undefined,
    cutAt: cutAt > 0 ? cutAt : undefined,
  });
}

export function isPagingParameter(name: string, paging: Paging | undefined): boolean {
  return [paging?.page?.parameter, paging?.offset, paging?.cursor?.parameter].includes(name);
}
