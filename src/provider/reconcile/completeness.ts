import { type ObjectType, objectOf } from '../../model/index.ts';
import { type Diagnostic, error } from '../diagnostic.ts';
import {
  type AttributePath,
  childrenOf,
  type Fields,
  fieldOf,
  formatPath,
  isFields,
  isNull,
  type Value,
} from '../values/value.ts';
import { misfit } from './alternatives.ts';
import { usesWriteOnly } from './changes.ts';

type Check = (type: ObjectType, config: Fields, above: AttributePath) => Diagnostic[];

/** Checks an object, and every object inside it. */
function throughout(check: Check, type: ObjectType, config: Value | undefined, above: AttributePath): Diagnostic[] {
  if (!isFields(config)) return [];
  const inside = type.attributes.flatMap(({ name, type: own }): Diagnostic[] => {
    const [inner, value, path] = [objectOf(own), fieldOf(config, name), [...above, name]];
    if (!inner || own.kind === 'object') return inner ? throughout(check, inner, value, path) : [];
    const steps = isFields(value) ? Object.keys(value).map((key) => ({ key })) : [];
    return childrenOf(value).flatMap((item, index) => throughout(check, inner, item, [...path, steps[index] ?? index]));
  });
  return [...check(type, config, above), ...inside];
}

const missing: Check = (type, config, above) =>
  type.attributes
    .filter(
      (attribute) =>
        attribute.requiredOnCreate && isNull(config[attribute.name]) && !usesWriteOnly(attribute, type, config),
    )
    .map(({ name }) => {
      const path = [...above, name];
      const either = type.attributes.some((other) => other.name === `${name}_wo`) ? ` or ${name}_wo` : '';
      return error(
        'Missing required argument',
        `The argument ${formatPath(path)}${either} is required to create the object.`,
        path,
      );
    });

const misfitting: Check = (type, config, above) => {
  const advice = type.alternatives && misfit(type, config);
  const where = above.length > 0 ? ` in ${formatPath(above)}` : '';
  return advice
    ? [error(`The arguments${where} do not go together`, advice, above.length > 0 ? above : undefined)]
    : [];
};

/** What keeps a configuration from creating an object. An import may lack it, so validation does not ask for it. */
export function problemsOnCreate(type: ObjectType, config: Fields): Diagnostic[] {
  return [missing, misfitting].flatMap((check) => throughout(check, type, config, []));
}

/** The same for an update, in the arguments that it changes. */
export function problemsOnUpdate(type: ObjectType, config: Fields, changed: string[]): Diagnostic[] {
  const concerned = (type.alternatives ?? []).flatMap(({ tag, excludes }) => [
    ...(tag ? [tag.attribute] : []),
    ...excludes,
  ]);
  const changing: ObjectType = {
    kind: 'object',
    attributes: type.attributes.filter(({ name }) => changed.includes(name)),
    alternatives: concerned.some((name) => changed.includes(name)) ? type.alternatives : undefined,
  };
  return throughout(misfitting, changing, config, []);
}
