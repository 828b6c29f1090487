import type { Alternative, Attribute } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import { RESERVED_NAMES } from '../names.ts';
import { tagOf } from '../patterns/discriminator.ts';
import type { Merged } from '../patterns/merged-variants.ts';
import { variantNames } from './union.ts';

/** What the variants of `sent` still ask of the arguments that they were merged into. */
export function alternativesFor(
  sent: Schema,
  { options, discriminator }: Merged,
  attributes: Attribute[],
): Alternative[] {
  const { variants } = sent;
  const names = variants ? variantNames(variants) : [];
  const inputs = attributes.filter(({ mode, only }) => mode !== 'computed' && only !== 'update');
  const chooser = inputs.find(({ key }) => key === discriminator)?.name;
  const isExclusive = variants?.exclusive === true || discriminator !== undefined;
  return options.map((option) => {
    const { flattened, required } = option.schema;
    const name = names[variants?.options.indexOf(option) ?? -1] ?? '';
    const value = tagOf(option, discriminator);
    // What may be null is there when it is null.
    const isNeeded = ({ key, mode }: Attribute): boolean =>
      mode === 'optional' && required.has(key) && flattened.properties.get(key)?.nullable !== true;
    const isOthers = ({ key }: Attribute): boolean =>
      isExclusive && key !== discriminator && !flattened.properties.has(key) && !sent.properties.has(key);
    return compact({
      variant: sent.properties.has(name) || name === 'id' || RESERVED_NAMES.has(name) ? `${name}_variant` : name,
      tag: chooser === undefined || value === undefined ? undefined : { attribute: chooser, value },
      needs: inputs.filter(isNeeded).map((attribute) => attribute.name),
      excludes: inputs.filter(isOthers).map((attribute) => attribute.name),
    });
  });
}
