import type { Resource } from '../model/index.ts';

export const STEPS = ['create', 'plan', 'update', 'import', 'destroy'] as const;
export type Step = (typeof STEPS)[number];

/** The line of config, or the setting, that would most likely mend a failure. `attribute` is the one that it concerns. */
export function likelyFix(
  { name, schema, importAttributes }: Resource,
  step: Step,
  problem: string,
  attribute: string | undefined,
): string {
  const config = (setting: string): string => `resources: { ${name}: { ${setting} } }`;
  const named =
    attribute ??
    schema.attributes.find(
      (item) =>
        item.mode !== 'computed' && new RegExp(`\\b${item.name}\\b`, 'i').test(problem.replace(/^[^.]*answered/, '')),
    )?.name;
  const causes: [RegExp, string][] = [
    [
      /hooks\s+cannot\s+be\s+used|The \w+ hook (of \w+ )?failed/,
      'Correct the hooks, at the place that the error names.',
    ],
    [
      /answered 40[13]|No credentials|token failed|argument \w+ is not set/,
      "Give the provider's credentials in its environment variables, or with --set.",
    ],
    [/ECONN|ENOTFOUND|certificate|redirects/i, 'Check --endpoint: it is the base URL, base path included.'],
    [/did not give an id/, config('id_from: PROPERTY_OF_THE_ANSWER')],
    [/cannot be read back/, config('id: PROPERTY_THAT_THE_PATH_TAKES')],
    [/did not answer with the object/, config('read: { envelope: PROPERTY_THAT_HOLDS_IT }')],
    [
      /timed out/,
      config(
        `${step === 'destroy' ? 'delete' : step === 'update' ? 'update' : 'create'}: { x-terraform-resource-timeout: 30m }`,
      ),
    ],
    [/still reads/, config('gone: { property: STATUS_PROPERTY, equals: [DELETED] }')],
    [
      /did not store|answered 40[59]/,
      step === 'update' && named ? config(`attributes: { ${named}: { x-terraform-force-new: true } }`) : '',
    ],
    [
      /answered 404/,
      step === 'create' && importAttributes.length > 1
        ? config(`verify: { create: { ${importAttributes[0]}: VALUE } }`)
        : step === 'create'
          ? "Check that --endpoint ends with the API's base path."
          : '',
    ],
  ];
  const known = causes.find(([pattern, fix]) => fix !== '' && pattern.test(problem))?.[1];
  if (known) return known;
  if (step === 'create' || step === 'update') return config(`verify: { ${step}: { ${named ?? 'ATTRIBUTE'}: VALUE } }`);
  return step === 'destroy'
    ? config('delete: { method: METHOD, path: PATH }')
    : config(`attributes: { ${named ?? 'ATTRIBUTE'}: { ignore: true } }`);
}
