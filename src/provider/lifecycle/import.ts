import { identityAttributes, type Resource } from '../../model/index.ts';
import { percentDecoded } from '../../text.ts';
import { Failure } from '../diagnostic.ts';
import { fromApi } from '../values/from-api.ts';
import { type Fields, isScalar } from '../values/value.ts';

export function identityOf(resource: Resource, state: Fields): Fields | undefined {
  const names = identityAttributes(resource);
  return names.every((name) => isScalar(state[name]))
    ? Object.fromEntries(names.map((name) => [name, String(state[name])]))
    : undefined;
}

/** The last part takes the rest of the text, so only the parts before it need `/` written as `%2F`. */
export function parseImportId({ importAttributes: names }: Resource, text: string): Fields {
  const parts = text.split('/');
  const values = [...parts.slice(0, names.length - 1).map(percentDecoded), parts.slice(names.length - 1).join('/')];
  if (names.length > 0 && (parts.length < names.length || values.includes(''))) {
    throw new Failure(
      'Invalid import id',
      `It must have the form ${names.map((name) => name.toUpperCase()).join('/')}. Write a slash inside any part but the last as %2F.`,
    );
  }
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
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
      attribute.name === 'id' ? given.id : fromApi(attribute.type, given[attribute.name]),
    ]),
  );
}
