import { placeInConfig } from '../config/load.ts';
import type { AttributeConfig, DataSourceConfig } from '../config/schema.ts';
import type { Context } from '../context.ts';
import { snakeCase, suggestion } from '../names.ts';
import { configMismatch } from '../rules/config-mismatch.ts';
import { unusedConfig } from '../rules/unused-config.ts';

interface Entry {
  written: string;
  settings: AttributeConfig;
  configPath: string[];
}

/** An attribute may be written as the API spells it or as Terraform does. */
function normalised(path: string[]): string {
  return path.map((step) => snakeCase(step)).join('.');
}

/** What a config entry says about attributes, in our format and in HashiCorp's. */
export class Overrides {
  readonly #entries = new Map<string, Entry>();
  readonly #seen = new Set<string>();
  readonly #aliases: Map<string, string>;

  constructor({ attributes = {}, schema }: DataSourceConfig) {
    const add = (written: string, settings: AttributeConfig, configPath: string[]): void => {
      const key = normalised(written.split('.'));
      this.#entries.set(key, { written, configPath, settings: { ...this.#entries.get(key)?.settings, ...settings } });
    };
    for (const [index, path] of (schema?.ignores ?? []).entries())
      add(path, { ignore: true }, ['schema', 'ignores', String(index)]);
    for (const [path, settings] of Object.entries(schema?.attributes?.overrides ?? {}))
      add(path, settings, ['schema', 'attributes', 'overrides', path]);
    for (const [path, settings] of Object.entries(attributes)) add(path, settings, ['attributes', path]);
    this.#aliases = new Map(Object.entries(schema?.attributes?.aliases ?? {}));
  }

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  /** The settings of the attribute at these API keys. `name` is what it is called, where that is not its key. */
  at(keys: string[], name?: string): AttributeConfig | undefined {
    if (this.isEmpty) return undefined;
    const spellings = [normalised(keys), ...(name ? [normalised([...keys.slice(0, -1), name])] : [])];
    for (const spelling of spellings) this.#seen.add(spelling);
    return spellings.map((spelling) => this.#entries.get(spelling)?.settings).find(Boolean);
  }

  aliasOf(parameter: string): string | undefined {
    return this.#aliases.get(parameter);
  }

  reportUnmatched(entryPath: string[], context: Context): void {
    for (const [key, { written, configPath }] of this.#entries) {
      if (this.#seen.has(key)) continue;
      // HashiCorp's generator passes over these in silence, so a file that works there must not fail here.
      const rule = configPath[0] === 'schema' ? unusedConfig : configMismatch;
      const message = `${entryPath.at(-1)} has no attribute "${written}".${suggestion(key, this.#seen)}`;
      context.findings.add(rule, placeInConfig(context, ...entryPath, ...configPath), message);
    }
  }
}
