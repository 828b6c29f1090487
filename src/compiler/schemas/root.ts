import { type Attribute, type ObjectType, objectOf } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact, when } from '../compact.ts';
import type { Config } from '../config/schema.ts';
import { BrokenReference } from '../context.ts';
import { editionHas } from '../editions.ts';
import type { Report } from '../findings.ts';
import { isStructured } from '../operations/property-path.ts';
import type { Inference } from '../patterns/proposal.ts';
import { holdsSecret } from '../patterns/secret.ts';
import { leading, Mapping, mapViews, OVER_BUDGET, type Side, sideOf, TOP, type Views } from './mapping.ts';
import { objectType } from './object.ts';
import type { Overrides } from './overrides.ts';
import { valueType } from './value-type.ts';

const MAX_DEPTHS: Record<Side, number> = { input: 14, output: 8 };

export interface Mapped {
  type: ObjectType;
  reports: Report[];
  inferences: Inference[];
}

/** The attributes of a resource or data source, as deep as its budget of attributes allows. */
export function rootType(views: Views, thing: string, overrides: Overrides, config: Config): Mapped {
  for (const schema of Object.values(views) as (Schema | undefined)[])
    if (schema?.broken) throw new BrokenReference(schema.broken);
  const mapTo = (depths: Record<Side, number>): Mapped => {
    const mapping = new Mapping(config, overrides, thing, depths);
    return {
      type: withValidBlocks(bodyType(views, mapping), true),
      reports: mapping.reports,
      inferences: mapping.inferences.all,
    };
  };
  const whole = withinBudget(() => mapTo(MAX_DEPTHS));
  if (whole) return whole;
  // Upwards from the top, which always fits: each level is several times the one before, so failures cost the most.
  const depths = { input: 1, output: 1 };
  let deepest = mapTo(depths);
  for (const side of ['input', 'output'] as const) {
    for (; depths[side] < MAX_DEPTHS[side]; depths[side] += 1) {
      const deeper = withinBudget(() => mapTo({ ...depths, [side]: depths[side] + 1 }));
      if (!deeper) break;
      deepest = deeper;
    }
  }
  return deepest;
}

function withinBudget(map: () => Mapped): Mapped | undefined {
  try {
    return map();
  } catch (thrown) {
    if (thrown !== OVER_BUDGET) throw thrown;
    return undefined;
  }
}

/** A body with no properties of its own, such as a list or a free-form object, is the one attribute `body`. */
function bodyType(views: Views, mapping: Mapping): ObjectType {
  const lead = leading(views);
  const position = { ...TOP, ancestors: lead ? [lead.identity] : [] };
  const named = mapViews(views, (schema) => (isStructured(schema) ? schema : undefined));
  const hasProperties: boolean = isStructured(lead);
  if (!lead || hasProperties) return objectType(named, position, mapping);
  const isInput = sideOf(views) === 'input';
  const answered = objectType({ read: named.read, created: named.created }, position, mapping);
  if (lead.get('additionalProperties') === false || (!isInput && answered.attributes.length > 0)) return answered;
  const type = valueType(isInput ? { create: lead } : { read: lead }, TOP, mapping);
  const isObject = lead.type === 'object' || lead.type === undefined;
  const described = { key: 'value', owner: mapping.thing, descriptions: [lead.text('description')] };
  const body: Attribute = compact({
    name: 'body',
    key: '(body)',
    role: 'body',
    type,
    mode: !isInput ? 'computed' : isObject ? 'optional' : 'required',
    description: lead.text('description') ?? 'The whole body.',
    // Unset, it would only repeat the attributes that the response names.
    unreturned: when(isInput && isStructured(views.read) && !isObject),
    volatile: when(!isInput),
    sensitive: when(editionHas(mapping.config, 'hidesSecrets') && holdsSecret(described, type, lead)),
  });
  return { kind: 'object', attributes: [body, ...answered.attributes.filter(({ name }) => name !== 'body')] };
}

/** A block can stand only in a resource or in another block. Elsewhere it is a plain attribute. */
function withValidBlocks(type: ObjectType, mayHoldBlocks: boolean): ObjectType {
  for (const attribute of type.attributes) {
    if (!mayHoldBlocks && attribute.block) delete attribute.block;
    const inner = objectOf(attribute.type);
    if (inner) withValidBlocks(inner, attribute.block === true);
  }
  return type;
}
