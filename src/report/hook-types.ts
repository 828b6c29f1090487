import { type Attribute, isVisibleToHooks, type Model, type ValueType } from '../model/index.ts';

export const TYPES_MARK = '// Written by openapi-provider types. Change the spec or the config, not this file.';

const LONGEST_DESCRIPTION = 1000;
const MOST_VALUES = 50;

function comment(text: string | undefined, isDeprecated: boolean | undefined, indent: string): string {
  const prose = (text ?? '')
    .slice(0, LONGEST_DESCRIPTION)
    .toWellFormed()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  // It must neither end the comment nor be taken for a tag.
  const parts = [prose.replaceAll('*/', '*\\/').replace(/(?<=^| )@/g, '\\@'), isDeprecated && '@deprecated'].filter(
    Boolean,
  );
  return parts.length > 0 ? `${indent}/** ${parts.join(' ')} */\n` : '';
}

function typeOf(type: ValueType, indent: string): string {
  switch (type.kind) {
    case 'string':
      // The API may answer other values, and a hook may send them.
      return type.enum
        ? [...type.enum.slice(0, MOST_VALUES).map((value) => JSON.stringify(value)), '(string & {})'].join(' | ')
        : 'string';
    case 'number':
      return 'number';
    case 'bool':
      return 'boolean';
    case 'list':
      return `Array<${typeOf(type.element, indent)}>`;
    case 'map':
      return `Record<string, ${typeOf(type.element, indent)}>`;
    case 'object':
      return objectType(type.attributes, indent, ({ mode }) => mode === 'required');
    default:
      return 'unknown';
  }
}

function objectType(attributes: Attribute[], indent: string, isSure: (attribute: Attribute) => boolean): string {
  const inner = `${indent}  `;
  const members = attributes.filter(isVisibleToHooks).map((attribute) => {
    const { name, type, description, deprecated } = attribute;
    const member = isSure(attribute)
      ? `${name}: ${typeOf(type, inner)}`
      : `${name}?: ${typeOf(type, inner)} | null | undefined`;
    return `${comment(description, deprecated, inner)}${inner}${member};\n`;
  });
  return `{\n${members.join('')}${indent}}`;
}

/** A declaration file that gives the package's `Hooks` the resources and the arguments of one provider. */
export function renderTypes({ provider, resources }: Model): string {
  const members = resources.map(
    ({ name, schema, description, deprecated }) =>
      `${comment(description, deprecated, '    ')}    ${JSON.stringify(name)}: ${typeOf(schema, '    ')};\n`,
  );
  const isSet = ({ requiredOnCreate, default: fallback }: Attribute): boolean =>
    requiredOnCreate || fallback !== undefined;
  return [
    TYPES_MARK,
    "import 'openapi-provider-action';",
    '',
    "declare module 'openapi-provider-action' {",
    `  interface ProviderSettings ${objectType(provider.arguments, '  ', isSet)}`,
    '',
    `  interface Resources {\n${members.join('')}  }`,
    '}',
    '',
  ].join('\n');
}
