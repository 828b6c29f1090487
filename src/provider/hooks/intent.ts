// What a write hook is told of the plan, and what it passes to `next` and gets from it.
import { type ObjectType, objectOf, type ValueType } from '../../model/index.ts';
import { isLocal } from '../reconcile/attributes.ts';
import { filled } from '../reconcile/filled.ts';
import type { Intent, Run } from '../remote/run.ts';
import { hideSensitive } from '../secrets.ts';
import type { Subject } from '../subject.ts';
import { type Fields, fieldOf, isFields, isNull, mapFields, type Value } from '../values/value.ts';
import { changesIn, isRecord, kindOf, Misfit, strangersIn } from './plain.ts';

/** A plan has no write-only values, and a hook that sends the object needs them. */
function withWriteOnly(type: ValueType, planned: Value, config: Value | undefined): Value {
  if (type.kind === 'list' && Array.isArray(planned) && Array.isArray(config) && objectOf(type))
    return planned.map((item, index) => withWriteOnly(type.element, item, config[index]));
  if (type.kind !== 'object' || !isFields(planned)) return planned;
  return mapFields(planned, (value, name) => {
    const attribute = type.attributes.find((own) => own.name === name);
    if (attribute?.role === 'writeOnly') return fieldOf(config, name) ?? null;
    return attribute ? withWriteOnly(attribute.type, value, fieldOf(config, name)) : value;
  });
}

export function plannedFor(type: ObjectType, { planned, config }: Intent): Fields {
  return withWriteOnly(type, planned, config) as Fields;
}

/** The arguments that `next` was given other values for. */
export function alterationsIn({ type, resource }: Subject, intent: Intent, given: unknown): Fields {
  if (given === undefined) return {};
  if (!isRecord(given)) throw new Misfit(`next() takes attributes, and was given ${kindOf(given)}`);
  const [stranger] = strangersIn(type, given);
  if (stranger !== undefined) throw new Misfit(`next() was given "${stranger}", which ${resource.name} does not have`);
  const { read } = resource.operations;
  const addressing = ['id', ...read.pathAttributes, ...(read.parameters ?? []).map(({ attribute }) => attribute)];
  const isArgument = (name: string): boolean =>
    type.attributes.some((own) => own.name === name && own.mode !== 'computed');
  const isWriteOnly = (name: string): boolean =>
    type.attributes.some((own) => own.name === name && own.role === 'writeOnly');
  const changes = Object.entries(changesIn(type, given, plannedFor(type, intent))).filter(([name]) => isArgument(name));
  const [moved] = changes.find(([name]) => addressing.includes(name)) ?? [];
  // A later read would look for the object where the configuration says, and take it for gone.
  if (moved) throw new Misfit(`next() cannot change ${moved}, which says where the object is. The request hook can`);
  const [unset] = changes.find(([name]) => isWriteOnly(name) && isNull(intent.config[name])) ?? [];
  if (unset)
    throw new Misfit(`next() can change ${unset} only where it is set. Give the value as ${unset.slice(0, -3)}`);
  const alterations = Object.fromEntries(changes);
  hideSensitive(type, alterations);
  return alterations;
}

/** The object as the inferred write left it: as the API has it, else as it was sent. */
export function writtenBy({ remote, intent: { planned }, current, echo, newcomer }: Run): Fields {
  const [answer, echoed] = [current, newcomer?.answered ?? echo].map((json) => remote.decode(json, planned));
  const values = remote.subject.type.attributes.map((attribute) => {
    const { name } = attribute;
    const isAnswered = !isLocal(attribute) && (answer?.[name] ?? echoed?.[name]) !== undefined;
    return [name, isAnswered ? filled(attribute, answer?.[name], echoed?.[name]).value : planned[name]];
  });
  return { ...Object.fromEntries(values), id: remote.address.id };
}
