/** Bounds on input, far above any published spec, so that a hostile one is refused before it exhausts the machine. */
export const LIMITS = {
  /** Of all the files of one spec together. */
  bytes: 128 * 2 ** 20,
  /** Objects, lists and values, with YAML aliases counted as often as they are used. */
  nodes: 5_000_000,
  nesting: 200,
  /** Keys copied by YAML merge keys. */
  mergedKeys: 500_000,
  files: 5_000,
  /** A `$ref` or `allOf` that leads straight to another. */
  referenceChain: 200,
} as const;
