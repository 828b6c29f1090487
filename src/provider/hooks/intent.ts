// What a write hook is told of the plan, and what becomes of the plan when it passes other values to `next`.
import { type ObjectType, objectOf, type ValueType } from '../../model/index.ts';
import { isLocal, stepOf } from '../reconcile/attributes.ts';
import { filled } from '../reconcile/filled.ts';
import { type Note, noteOn, withChildren } from '../reconcile/memory.ts';
import type { Intent, Run } from '../remote/run.ts';
import { hideSensitive } from '../secrets.ts';
import type { Subject } from '../subject.ts';
import { entriesOf, type Fields, fieldOf, isFields, isNull, mapFields, UNKNOWN, type Value } from '../values/value.ts';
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
  const changes = Object.entries(changesIn(type, given, plannedFor(type, intent))).filter(([name]) => isArgument(name));
  const [moved] = changes.find(([name]) => addressing.includes(name)) ?? [];
  // A later read would look for the object where the configuration says, and take it for gone.
  if (moved) throw new Misfit(`next() cannot change ${moved}, which says where the object is. The request hook can`);
  const alterations = Object.fromEntries(changes);
  hideSensitive(type, alterations);
  return alterations;
}

/** The notes of a value that is set in all its parts. */
function setNote(type: ValueType, value: Value | undefined): Note {
  if (type.kind === 'object') {
    const set = type.attributes.filter(({ name }) => !isNull(fieldOf(value, name)) && fieldOf(value, name) !== UNKNOWN);
    return withChildren(
      {},
      set.map((own) => [stepOf(own), { ...setNote(own.type, fieldOf(value, own.name)), set: true }]),
    );
  }
  if (type.kind !== 'list' && type.kind !== 'map') return {};
  const items = Array.isArray(value) ? [...value.entries()] : isFields(value) ? entriesOf(value) : [];
  return withChildren(
    {},
    items.map(([step, item]) => [step, setNote(type.element, item)]),
  );
}

/** The intent as if the configuration had these values. One that is undefined is left to the API. */
export function alteredIntent(type: ObjectType, intent: Intent, alterations: Fields): Intent {
  const altered = type.attributes.filter(({ name }) => Object.hasOwn(alterations, name));
  const inPlan = altered.filter(({ role }) => role !== 'writeOnly');
  const notes = inPlan.map((attribute): [string, Note] => {
    const value = alterations[attribute.name];
    const { reset, set } = noteOn(intent.note, stepOf(attribute)) ?? {};
    const cleared: Note = value === null && intent.prior && (reset || set) ? { reset: true } : {};
    return [stepOf(attribute), isNull(value) ? cleared : { ...setNote(attribute.type, value), set: true }];
  });
  const values = inPlan.map(({ name }) => [name, alterations[name] === undefined ? UNKNOWN : alterations[name]]);
  return {
    ...intent,
    planned: { ...intent.planned, ...Object.fromEntries(values) },
    config: { ...intent.config, ...alterations },
    note: withChildren(intent.note, Object.entries({ ...intent.note.children, ...Object.fromEntries(notes) })),
  };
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
