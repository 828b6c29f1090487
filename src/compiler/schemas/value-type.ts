import type { FreeFormType, ListType, ValueType } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact, when } from '../compact.ts';
import { BrokenReference } from '../context.ts';
import { editionHas } from '../editions.ts';
import { listOfOneOrMany } from '../patterns/merged-variants.ts';
import { looseType } from '../rules/loose-type.ts';
import { leading, type Mapping, mapViews, type Position, sideOf, type Views } from './mapping.ts';
import { objectType } from './object.ts';
import { numberIn, numberType, stringType } from './primitive.ts';
import { alternativesOf, isUnion } from './union.ts';

const PRIMITIVES = new Set<string | undefined>(['string', 'integer', 'number', 'boolean']);

/** The Terraform type of a value. */
export function valueType(views: Views, position: Position, mapping: Mapping): ValueType {
  const schema = leading(views);
  if (!schema) return freeForm(position);
  if (schema.broken) throw new BrokenReference(schema.broken);
  const isInput = sideOf(views) === 'input';
  if (isInput && schema.variants && editionHas(mapping.config, 'mergesVariants') && listOfOneOrMany(schema)) {
    const many = valueType(
      mapViews(views, (own) => listOfOneOrMany(own) ?? own),
      position,
      mapping,
    );
    if (many.kind === 'list') return { ...many, wasChoice: true };
  }
  const alternatives =
    PRIMITIVES.has(schema.type) && !schema.variants?.options.every((option) => option.schema.values)
      ? [schema]
      : alternativesOf(schema);
  const kinds = new Set(alternatives.map(({ type = schema.type }) => (type === 'integer' ? 'number' : type)));
  const [kind] = kinds.size === 1 ? kinds : [];
  if (kind === 'string') return stringType(alternatives, isInput);
  if (kind === 'number') return numberType(alternatives, isInput);
  if (kind === 'boolean') return { kind: 'bool' };
  if (alternatives.every(({ types }) => types.length > 0 && types.every((type) => PRIMITIVES.has(type))))
    return freeForm(position, 'scalar');
  if (!isInput && isExpandable(alternatives)) return { kind: 'string' };
  return compositeType(views, schema, position, mapping);
}

/** An id, or on request the object that it stands for. The provider reads the id out of either. */
function isExpandable(alternatives: Schema[]): boolean {
  const objects = alternatives.filter(({ type }) => type !== 'string');
  return objects.length < alternatives.length && objects.every(({ properties }) => properties.has('id'));
}

function freeForm({ inCollection }: Position, shape?: FreeFormType['shape']): FreeFormType {
  return compact({ kind: inCollection ? 'json' : 'dynamic', shape });
}

function compositeType(views: Views, schema: Schema, position: Position, mapping: Mapping): ValueType {
  const shape = schema.type === 'array' || schema.type === 'object' ? schema.type : undefined;
  const loosely = (reason: string | undefined): ValueType => {
    const name = position.keys.at(-1);
    if (reason && name) mapping.report(looseType, schema.place(), `"${name}" ${reason}, so it is free-form.`);
    return freeForm(position, shape);
  };
  const side = sideOf(views);
  const { identity } = schema;
  const repeats = identity === '' ? 0 : position.ancestors.filter((ancestor) => ancestor === identity).length;
  // Recursion is cut at an object, so that every level of it has the same shape.
  const isCollection = schema.type === 'array' || (schema.properties.size === 0 && !schema.variants);
  if (repeats >= mapping.config.recursion_depth + (isCollection ? 1 : 0))
    return loosely(`is recursive, and deeper than the ${mapping.config.recursion_depth} levels that are typed`);
  if (!isCollection && position.keys.length >= mapping.depths[side]) {
    return loosely(side === 'input' ? 'lies deeper than "max_attributes" allows for a schema of this size' : undefined);
  }
  const inside = { ...position, ancestors: [...position.ancestors, identity] };
  if (!isCollection) {
    const isTypable = isUnion(schema) || schema.flattened.properties.size > 0;
    const object = isTypable ? objectType(views, inside, mapping) : undefined;
    return object && object.attributes.length > 0 ? object : loosely('has no properties that can be typed');
  }
  const elementOf = (from: Schema): Schema | undefined => (schema.type === 'array' ? from.items : from.additional);
  if (!elementOf(schema)) {
    const isMeant =
      schema.get('additionalProperties') === true || schema.parts.every((part) => Object.keys(part).length === 0);
    return loosely(
      isMeant
        ? undefined
        : `has no ${shape === 'array' ? 'item type' : shape === 'object' ? 'properties' : 'single type'}`,
    );
  }
  const element = valueType(mapViews(views, elementOf), { ...inside, inCollection: true }, mapping);
  // Terraform has nested attributes for one level of collection. Objects below two would need every member written.
  const isTooNested = (element.kind === 'list' || element.kind === 'map') && holdsObject(element);
  if (element.kind === 'json' || isTooNested) return freeForm(position, shape ?? 'object');
  return schema.type === 'array' ? listType(schema, element, side === 'input') : { kind: 'map', element };
}

function holdsObject(type: ValueType): boolean {
  return type.kind === 'object' || ((type.kind === 'list' || type.kind === 'map') && holdsObject(type.element));
}

function listType(schema: Schema, element: ValueType, isInput: boolean): ListType {
  const unique = when(schema.flag('uniqueItems') || schema.text('format') === 'set');
  if (!isInput) return compact({ kind: 'list', element, unordered: unique });
  const [minItems, maxItems] = [numberIn(schema, 'minItems') || undefined, numberIn(schema, 'maxItems')];
  return compact({ kind: 'list', element, unique, unordered: unique, minItems, maxItems });
}
