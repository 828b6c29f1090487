import type { Variant, Variants } from '../../spec/schema.ts';

/** The declared discriminator, or a property that has one fixed value in each variant and another in the next. */
export function discriminatorOf({ discriminator, options }: Variants): string | undefined {
  const tellsApart = (key: string): boolean =>
    new Set(options.map((option) => fixedValue(option, key) ?? '')).add('').size === options.length + 1;
  return discriminator ?? [...(options[0]?.schema.properties.keys() ?? [])].find(tellsApart);
}

function fixedValue({ schema }: Variant, key: string): string | undefined {
  const values = schema.properties.get(key)?.values;
  return values?.length === 1 && typeof values[0] === 'string' ? values[0] : undefined;
}

export function tagOf(option: Variant, discriminator: string | undefined): string | undefined {
  return discriminator === undefined
    ? undefined
    : (fixedValue(option, discriminator) ?? option.mappedTag ?? option.name);
}
