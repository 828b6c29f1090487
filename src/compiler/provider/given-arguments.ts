import type { Attribute } from '../../model/index.ts';
import { compact, when } from '../compact.ts';
import { placeInConfig } from '../config/load.ts';
import type { Context } from '../context.ts';
import { configMismatch } from '../rules/config-mismatch.ts';
import { unusedConfig } from '../rules/unused-config.ts';
import { OTHER_SECRET_NAME, SECRET_NAME } from '../vocabulary.ts';
import { providerArgument } from './built-in.ts';

/** The arguments that the config adds for its hooks. One that the provider has keeps its name and its meaning. */
export function givenArguments(context: Context, isTaken: (name: string) => boolean): Attribute[] {
  const { config, findings } = context;
  const entries = Object.entries(config.provider.arguments ?? {});
  if (entries.length > 0 && config.hooks === undefined) {
    const message = '"provider.arguments" are read only by hooks, and there is no "hooks".';
    findings.add(unusedConfig, placeInConfig(context, 'provider', 'arguments'), message);
  }
  return entries.flatMap(([name, { type = 'string', description, sensitive, required, default: fallback }]) => {
    if (isTaken(name)) {
      const message = `"provider.arguments.${name}" has a name that the provider block uses already.`;
      const fix = 'Name it otherwise, or remove it: hooks get every argument of the provider.';
      findings.add(configMismatch, placeInConfig(context, 'provider', 'arguments', name), message, fix);
      return [];
    }
    const readsAsSecret =
      type === 'string' && [SECRET_NAME, OTHER_SECRET_NAME, /(^|_)key$/].some((own) => own.test(name));
    const traits = compact<Partial<Attribute>>({
      type: { kind: type },
      sensitive: when(sensitive ?? readsAsSecret),
      requiredOnCreate: when(required),
      default: fallback,
    });
    return providerArgument(name, description ?? "A setting of the provider's hooks.", traits);
  });
}
