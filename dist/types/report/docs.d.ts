import { type Model } from '../model/index.js';
/** Registry documentation, by path inside `docs/`. `source` is the provider's address, such as `acme/demo`. */
export declare function renderDocs(model: Model, name: string, source: string): Map<string, string>;
/** The first line of every page's body, by which a page that we wrote is told from one that the user did. */
export declare const GENERATED_MARK = "<!-- Written by openapi-provider docs. Change the spec or the config, not this file. -->";
