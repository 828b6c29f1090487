import { flattened, type Model, type Operation, sideCallOf } from '../model/index.ts';
import type { AttributeChange } from './diff-attributes.ts';

/** By what they are for, which outlasts a changed path. */
function operationsOf({ resources, dataSources }: Model): Map<string, Operation> {
  return new Map([
    ...resources.flatMap(({ name, operations }) =>
      Object.entries(operations).map(([verb, operation]): [string, Operation] => [`${verb} ${name}`, operation]),
    ),
    ...resources.flatMap(({ name, steps }) =>
      flattened(Object.values(steps).flat())
        .flatMap((step) => sideCallOf(step) ?? [])
        .map((call): [string, Operation] => [`${call.method} ${call.path} ${name}`, call]),
    ),
    ...dataSources.map(({ name, read }): [string, Operation] => [`data ${name}`, read]),
  ]);
}

function neededArguments({ parameters = [] }: Operation): string[] {
  return parameters.flatMap(({ argument, required, constant }) =>
    argument !== undefined && required && constant === undefined ? [argument] : [],
  );
}

function needsNone({ security }: Operation): boolean {
  return security.length === 0 || security.some((schemes) => schemes.length === 0);
}

function takesSameCredentials(old: Operation, current: Operation): boolean {
  const suffices = (held: string[]): boolean =>
    current.security.some((schemes) => schemes.every((scheme) => held.includes(scheme)));
  return needsNone(current) || (!needsNone(old) && old.security.every(suffices));
}

/** What calls that worked now need from the provider block. Its schema does not show this, as all of it is optional. */
export function newProviderNeeds(before: Model, after: Model): AttributeChange[] {
  const olds = operationsOf(before);
  const changes = new Map<string, AttributeChange>();
  for (const [purpose, current] of operationsOf(after)) {
    const old = olds.get(purpose);
    if (!old) continue;
    for (const path of neededArguments(current).filter((argument) => !neededArguments(old).includes(argument)))
      changes.set(path, { level: 'breaking', path, message: 'now required' });
    if (!takesSameCredentials(old, current)) {
      const message = needsNone(old) ? 'now needs credentials' : 'now needs other credentials';
      changes.set(message, { level: 'breaking', path: '', message });
    }
  }
  return [...changes.values()];
}
