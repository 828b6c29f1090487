import type { Attribute, ObjectType, Resource } from '../../model/index.ts';
import { type Diagnostic, error, warning } from '../diagnostic.ts';
import { isLocal, reachesApi } from '../reconcile/attributes.ts';
import { type Change, Changes, usesWriteOnly, type Versions } from '../reconcile/changes.ts';
import { problemsOnCreate, problemsOnUpdate } from '../reconcile/completeness.ts';
import { disagreementWarning } from '../reconcile/departures.ts';
import { lettersOf } from '../reconcile/likeness.ts';
import type { Memory } from '../reconcile/memory.ts';
import { expectedToMove } from '../reconcile/moved-values.ts';
import { ValuePlanner } from '../reconcile/planned-value.ts';
import type { Subject } from '../subject.ts';
import {
  type AttributePath,
  type Fields,
  formatPath,
  hasUnknown,
  isEqual,
  isNull,
  UNKNOWN,
  type Value,
  valueAt,
} from '../values/value.ts';

export interface Plan {
  planned: Fields;
  memory: Memory;
  replace: AttributePath[];
  diagnostics: Diagnostic[];
}

/** Plans a create, when there is no `prior`, or an update. It asks the API nothing. */
export function plan(
  { resource, type, legacy, hooks }: Subject,
  config: Fields,
  prior: Fields | null,
  stored: Memory,
): Plan {
  const changes = new Changes(legacy);
  const planner = new ValuePlanner(changes);
  if (!prior) {
    const { value, note } = planner.object(
      type,
      { config, prior, note: undefined },
      { aligned: false, untouched: false },
    );
    return {
      planned: value,
      memory: { planned: { note, changed: [] } },
      replace: [],
      diagnostics:
        resource.importOnly === undefined || hooks.create
          ? problemsOnCreate(type, config)
          : [importOnlyError(resource)],
    };
  }
  const memory = { ...stored, planned: undefined };
  const versions: Versions = { config, prior, note: memory.note };
  const differing = type.attributes.filter((attribute) => changes.inAttribute(attribute, type, versions));
  const standing = (memory.disagreements ?? [])
    .filter(({ path }) => !differing.some(({ name }) => name === path[0]) || isEqual(at(config, path), at(prior, path)))
    .map(disagreementWarning);
  if (differing.length === 0) return { planned: prior, memory, replace: [], diagnostics: standing };

  // An import cannot recover what the API does not return. Writing it down is no reason to destroy the object.
  const isAdopted = ({ versions: own, attribute, path }: Change): boolean => {
    const wasMissed = attribute.unreturned || upToCollection(path) === path;
    return isNull(own.prior) && (memory.origin === 'imported' || (memory.origin === 'adopted' && wasMissed === true));
  };
  // Without its scope, the same id is another object's.
  const isScope = ({ attribute: { name }, path }: Change): boolean =>
    path.length === 1 && resource.scope?.includes(name) === true;
  const isForgotten = ({ versions: own, attribute }: Change): boolean =>
    isNull(own.config) && (!own.note?.set || usesWriteOnly(attribute, type, config));
  // What must go, so that another way to combine the arguments fits, was only a way to create the object.
  const isDisplaced = ({ versions: own, path: [name] }: Change): boolean =>
    isNull(own.config) &&
    (type.alternatives ?? []).some(
      ({ needs, excludes }) =>
        excludes.includes(String(name)) && needs.length > 0 && needs.every((other) => !isNull(config[other])),
    );
  const flagged = changes.flagged('forceNew', type, versions).filter((change) => !isDisplaced(change));
  const strayed = flagged.filter((change) => isScope(change) && (isAdopted(change) || isForgotten(change)));
  if (strayed.length > 0) return { planned: prior, memory, replace: [], diagnostics: strayed.map(scopeError) };
  const forcing = flagged.filter((change) => !isForgotten(change));
  const replace = forcing.filter((change) => !isAdopted(change)).map(({ path }) => upToCollection(path));
  const frozen = changes
    .flagged('immutable', type, versions)
    .filter((change) => !isAdopted(change) && !isForgotten(change) && !hasUnknown(change.versions.config));

  const isForHook = (attribute: Attribute): boolean =>
    hooks.update !== undefined && !attribute.forceNew && (!isLocal(attribute) || attribute.role === 'writeOnlyVersion');
  const changed = differing
    .filter((attribute) => reachesApi(attribute, resource) || isForHook(attribute))
    .map(({ name }) => name);
  const { value: planned, note } = planner.object(type, versions, { aligned: true, untouched: changed.length === 0 });
  if (changed.length > 0) {
    for (const name of expectedToMove(memory, changed))
      if (name in planned && isNull(config[name]) && isEqual(planned[name], prior[name]) && mayMove(type, name))
        planned[name] = UNKNOWN;
    if (isNull(config.id)) planned.id = mayChangeId(resource, prior, changed) ? UNKNOWN : prior.id;
  }
  const diagnostics =
    replace.length > 0
      ? []
      : [
          ...problemsOnUpdate(type, config, changed),
          ...frozen.map(immutableError),
          ...forcing.map(adoptionWarning),
          ...standing,
          ...changes.keepingExtras(type, versions).map(extrasWarning),
        ];
  return { planned, memory: { ...memory, planned: { note, changed } }, replace, diagnostics };
}

function at(value: Value, path: AttributePath): Value | undefined {
  return valueAt(
    value,
    path.map((step) => (typeof step === 'object' ? step.key : step)),
  );
}

function mayMove(type: ObjectType, name: string): boolean {
  return type.attributes.some(
    (attribute) =>
      attribute.name === name && !attribute.unreturned && !attribute.block && !attribute.role && !attribute.stable,
  );
}

/** Indexes may mean other items in state than in the plan, and Terraform compares the two at the path. */
function upToCollection(path: AttributePath): AttributePath {
  const end = path.findIndex((step) => typeof step !== 'string');
  return end === -1 ? path : path.slice(0, end);
}

/** The id is kept, so that children are not replaced, unless it is or mirrors an argument that changes. */
function mayChangeId({ identifier, schema }: Resource, prior: Fields, changed: string[]): boolean {
  const letters = (value: Value | undefined): string => (typeof value === 'string' ? lettersOf(value) : '');
  if (schema.attributes.some(({ name, stable }) => name === 'id' && stable)) return false;
  if (identifier?.unstable) return true;
  if (identifier?.attribute !== undefined) return changed.includes(identifier.attribute);
  const id = letters(prior.id);
  return (
    identifier !== undefined &&
    /\p{L}/u.test(id) &&
    changed.some((name) => /(^|_)(name|slug|key)$/.test(name) && letters(prior[name]) === id)
  );
}

function importOnlyError({ name, importOnly }: Resource): Diagnostic {
  const detail = `The API's spec has no call that creates it: ${importOnly}. Import one that exists. The provider's authors can bind the call as "resources.${name}.create" in their config file.`;
  return error('It can only be imported', detail);
}

function immutableError({ path }: Change): Diagnostic {
  const detail = `The API does not let ${formatPath(path)} change once the object exists. Put the old value back, or remove the resource and create it anew.`;
  return error(`${formatPath(path)} is immutable`, detail, path);
}

function scopeError({ path, versions }: Change): Diagnostic {
  const name = formatPath(path);
  const detail = isNull(versions.prior)
    ? `It was imported without ${name}, so it may be another object than the configuration means. Run "terraform state rm" with its address, and import it with ?${name}=VALUE after its id.`
    : `It was imported with ${name} = ${JSON.stringify(versions.prior)}, and is found only there. Add that to the configuration.`;
  return error(`${name} is not the one that the object was imported with`, detail, path);
}

function adoptionWarning({ path }: Change): Diagnostic {
  const detail = `The import found no value for ${formatPath(path)}, which can only be set when the object is created. The configured value is taken to be the one that it has. If it is not, apply with -replace.`;
  return warning(`${formatPath(path)} is recorded, not changed`, detail, path);
}

function extrasWarning(path: AttributePath): Diagnostic {
  const detail = `The API added items of its own to this list, and the update keeps them, even any that came with an item which you removed. To remove one, add it to the list, apply, and take it out again.`;
  return warning(`${formatPath(path)} keeps the items that the API added`, detail, path);
}
