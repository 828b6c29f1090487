import { identityAttributes, type Resource } from '../../model/index.ts';
import { percentDecoded } from '../../text.ts';
import { Failure } from '../diagnostic.ts';
import { shownId } from '../remote/ids/shown.ts';
import { fromApi } from '../values/from-api.ts';
import { type Fields, isScalar } from '../values/value.ts';

export function identityOf(resource: Resource, state: Fields): Fields | undefined {
  const names = identityAttributes(resource);
  // Only what the user gave is part of it, since an identity may never change.
  const given = resource.schema.attributes.filter(
    ({ name, role }) => resource.scope?.includes(name) && role === 'parameter',
  );
  const scope = given.map(({ name }) => name).filter((name) => isScalar(state[name]));
  return names.every((name) => isScalar(state[name]))
    ? Object.fromEntries([...names, ...scope].map((name) => [name, String(state[name])]))
    : undefined;
}

/** The last part takes the rest of the text, so only the parts before it need `/` written as `%2F`. */
export function parseImportId({ importAttributes: names, scope = [] }: Resource, whole: string): Fields {
  const [, text = whole, query = ''] = (scope.length > 0 && /^(.*)\?(\w+=[^?]*)$/s.exec(whole)) || [];
  const scoped = query
    .split('&')
    .filter(Boolean)
    .map((pair) => pair.split(/=(.*)/s, 2).map(percentDecoded));
  const stranger = scoped.find(([name = '', value]) => !scope.includes(name) || !value);
  if (stranger)
    throw new Failure(
      'Invalid import id',
      `After a question mark it takes ${scope.map((name) => `${name}=VALUE`).join('&')}, and "${stranger.join('=')}" is not that. Write a question mark inside the id as %3F.`,
    );
  const parts = text.split('/');
  const values = [...parts.slice(0, names.length - 1).map(percentDecoded), parts.slice(names.length - 1).join('/')];
  if (names.length > 0 && (parts.length < names.length || values.includes(''))) {
    throw new Failure(
      'Invalid import id',
      `It must have the form ${names.map((name) => name.toUpperCase()).join('/')}. Write a slash inside any part but the last as %2F.`,
    );
  }
  return Object.fromEntries([...names.map((name, index) => [name, values[index]]), ...scoped]);
}

/** Just enough state for a read to find the object. */
export function stateToImport(resource: Resource, identity: Fields): Fields {
  const { schema, identifier, name } = resource;
  const holder = schema.attributes.find(
    (attribute) => attribute.name === identifier?.attribute && attribute.role === 'parameter',
  );
  const given: Fields = {
    ...identity,
    ...(identifier ? {} : { id: name }),
    ...(holder ? { [holder.name]: identity.id } : {}),
  };
  return Object.fromEntries(
    schema.attributes.map((attribute) => [
      attribute.name,
      attribute.name === 'id' ? shownId(identifier, given.id) : fromApi(attribute.type, given[attribute.name]),
    ]),
  );
}
