import type { FieldStyle } from '../model/index.ts';
import { asBoolean, asRaw, asText, type Raw, sortedEntries } from './raw.ts';

const SEPARATORS = new Map<unknown, string>(
  Object.entries({ ssv: ' ', spaceDelimited: ' ', tsv: '\t', pipes: '|', pipeDelimited: '|' }),
);

/** What joins the items of a list, for a parameter or an encoding that does not repeat them. */
export function separatorOf({ collectionFormat, style }: Raw): string {
  return SEPARATORS.get(collectionFormat ?? style) ?? ',';
}

export function isExploded({ explode, style = 'form' }: Raw): boolean {
  return asBoolean(explode) ?? style === 'form';
}

/** From the `encoding` of an OpenAPI 3 media type. A style, once given, wins over `contentType`. */
export function encodingStyles(encoding: unknown): FieldStyle[] {
  return sortedEntries(encoding).flatMap(([key, value]): FieldStyle[] => {
    const node = asRaw(value);
    if (node.style === 'deepObject') return [{ key, style: 'deep' }];
    if (node.style !== undefined || node.explode !== undefined)
      return [isExploded(node) ? { key, style: 'exploded' } : { key, style: 'joined', separator: separatorOf(node) }];
    const mediaType = asText(node.contentType)?.split(',')[0]?.trim() ?? '';
    return /^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(mediaType) ? [{ key, mediaType }] : [];
  });
}

/** From Swagger 2's `formData` parameters, whose lists are joined by commas unless they say otherwise, as `tags[]` does. */
export function formDataStyles(fields: Raw[]): FieldStyle[] {
  return fields.flatMap((field): FieldStyle[] => {
    const key = asText(field.name) ?? '';
    const format = field.collectionFormat ?? (key.endsWith('[]') ? 'multi' : 'csv');
    return field.type === 'array' && format !== 'multi'
      ? [{ key, style: 'joined', separator: separatorOf(field) }]
      : [];
  });
}
