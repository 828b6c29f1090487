import type { FieldStyle, Method } from '../model/index.ts';
import type { Documents } from './documents.ts';
import type { Raw } from './raw.ts';
import type { Schema } from './schema.ts';

/** Swagger 2 and OpenAPI 3 in one form. Each `node` is the spec's own object, for extensions and locations. */
export interface Api {
  title: string;
  description?: string;
  node: Raw;
  server: Server;
  securitySchemes: ApiSecurityScheme[];
  /** Sorted by path, then by method. */
  operations: ApiOperation[];
  documents: Documents;
}

export interface Server {
  /** With its base path. Absent when the spec names no host. */
  url?: string;
  scheme: 'http' | 'https';
  basePath: string;
  variables: { name: string; default?: string; values?: string[]; description?: string }[];
}

export interface ApiSecurityScheme {
  name: string;
  node: Raw;
  kind: 'apiKey' | 'basic' | 'http' | 'oauth2' | 'mutualTLS' | 'unknown';
  /** Where client credentials are exchanged for a token. */
  tokenUrl?: string;
}

export interface ApiOperation {
  method: Method;
  path: string;
  node: Raw;
  pathNode: Raw;
  parameters: ApiParameter[];
  body: Media[];
  responses: ApiResponse[];
  /** Undefined when neither the operation nor the spec says. */
  security?: { scheme: string; scopes: string[]; node: Raw }[][];
  /** Its own or its path's, in place of the spec's. */
  server?: Server;
  /** References that its parameters, body or successful responses need, and that lead nowhere. */
  broken: Raw[];
}

export interface ApiParameter {
  name: string;
  in: string;
  required: boolean;
  /** Optional, and an argument all the same. */
  isOffered?: boolean;
  schema: Schema;
  /** Joins a list's items. Without it, the parameter is repeated. */
  separator?: string;
  node: Raw;
}

export interface Media {
  mediaType: string;
  schema?: Schema;
  /** Of a form, for the properties that the spec says it of. */
  styles?: FieldStyle[];
}

export interface ApiResponse {
  /** A code, a range such as `2XX`, or `default`. */
  status: string;
  content: Media[];
  /** In lower case. */
  headers: string[];
  node: Raw;
}
