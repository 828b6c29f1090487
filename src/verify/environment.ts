import { type Model, variableFor } from '../model/index.ts';

/** The user's own Terraform settings could point at real state, or at another spec and so at another host. */
const STEERING = /^(TF_(?!APPEND_USER_AGENT)|OTF_VAR_|INPUT_)/;
/** What signs or publishes a release, and the files through which a step commands the runner. */
const OF_THE_RELEASE =
  /^(GPG_PRIVATE_KEY|PASSPHRASE|(GH|GITHUB)(_ENTERPRISE)?_TOKEN|ACTIONS_\w+|GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY))$/i;
/** A shorter secret may be a part of another value by chance. */
const TELLING_LENGTH = 16;

/** The variables that Terraform and the provider get. One of `withheld` is passed only as an argument of a provider without hooks. */
export function inheritedVariables(
  env: NodeJS.ProcessEnv,
  { provider, hooks }: Model,
  name: string,
  withheld: string[],
): [string, string | undefined][] {
  const own = provider.arguments.flatMap((argument) => [
    variableFor(name, argument.name),
    ...(provider.compat ? [argument.name.toUpperCase()] : []),
  ]);
  const secrets = withheld.map((secret) => secret.trim()).filter(Boolean);
  const holdsSecret = (value: string): boolean =>
    secrets.some((secret) => (secret.length < TELLING_LENGTH ? value.trim() === secret : value.includes(secret)));
  const isWithheld = (variable: string, value: string): boolean =>
    own.includes(variable)
      ? hooks !== undefined && holdsSecret(value)
      : OF_THE_RELEASE.test(variable) || holdsSecret(value);
  return Object.entries(env).filter(
    ([variable, value = '']) => !STEERING.test(variable) && !isWithheld(variable, value),
  );
}
