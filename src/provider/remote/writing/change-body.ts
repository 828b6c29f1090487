import type { Attribute, ChangeCall } from '../../../model/index.ts';
import { emptyValue } from '../../reconcile/adopt.ts';
import { desiredObject } from '../../reconcile/desired-object.ts';
import { toApi } from '../../values/to-api.ts';
import { type Fields, type Value, withValueAt } from '../../values/value.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Intent } from '../run.ts';

/** A change through a call of its own, as the API's JSON. */
export interface ChangeRequest {
  body: Value | undefined;
  /** The values that it changes, under the keys that the object has them. */
  desired: Fields;
  /** The removed arguments that have nothing to go back to, and so cannot be sent. */
  kept: Attribute[];
}

export function changeRequest(
  { fields, body: fixed, call }: ChangeCall,
  remote: RemoteObject,
  intent: Intent,
  current: Value | undefined,
): ChangeRequest {
  const { type } = remote.subject;
  const { planned, note, config, prior, changed } = intent;
  const wanted = desiredObject(type, {
    planned,
    note,
    config,
    prior,
    told: prior,
    current: remote.decode(current, planned),
  });
  const attributeNamed = (name: string): Attribute[] => type.attributes.filter((attribute) => attribute.name === name);
  const jsonOf = ({ type: own, only }: Attribute, value: Value | undefined): Value | undefined =>
    toApi(own, value, only === 'update' ? only : 'create');
  const sentFor = (attribute: Attribute): Value | undefined => {
    const { name, type: own } = attribute;
    // A list or a map that is removed is emptied. Any other value has no empty form that is not also a choice.
    const emptied = changed.includes(name) && (own.kind === 'list' || own.kind === 'map') ? emptyValue(own) : undefined;
    return jsonOf(attribute, wanted[name]) ?? jsonOf(attribute, config[`${name}_wo`] ?? emptied);
  };
  const members = fields.flatMap(({ attribute: name, keys, former }) =>
    attributeNamed(name).map(
      (attribute) => [keys, former ? jsonOf(attribute, prior?.[name]) : sentFor(attribute)] as const,
    ),
  );
  const body = members.reduce<Value>(
    (json, [keys, value]) => (value === undefined ? json : withValueAt(json, keys, value)),
    fixed ?? {},
  );
  const changing = [...new Set(changed.map((name) => name.replace(/_wo_version$/, '')))].flatMap(attributeNamed);
  return {
    body: call.body && body,
    desired: Object.fromEntries(
      changing.map((attribute) => [attribute.key, sentFor(attribute)]).filter(([, value]) => value !== undefined),
    ),
    kept: changing.filter((attribute) => sentFor(attribute) === undefined),
  };
}
