import type { Method } from '../model/index.ts';
import type { ApiOperation, ApiParameter, ApiResponse, Media } from './api.ts';
import { isReference } from './documents.ts';
import { asBoolean, asList, asRaw, asText, asTexts, isRaw, type Raw, sortedEntries } from './raw.ts';
import type { SchemaPool } from './schema.ts';
import { readSecurity } from './security.ts';
import { openApiServer } from './server.ts';
import { encodingStyles, formDataStyles, isExploded, separatorOf } from './styles.ts';

const METHODS: Method[] = ['DELETE', 'GET', 'PATCH', 'POST', 'PUT'];

export function readOperations(root: Raw, pool: SchemaPool): ApiOperation[] {
  const { documents } = pool;
  return sortedEntries(documents.resolve(root.paths)).flatMap(([path, value]) => {
    if (path.startsWith('x-') || !isRaw(value)) return [];
    const pathNode = documents.resolve(value) ?? value;
    return METHODS.flatMap((method) => {
      const written = value[method.toLowerCase()] ?? pathNode[method.toLowerCase()];
      return isRaw(written) ? [new OperationReader(root, pool).read(method, path, pathNode, written)] : [];
    });
  });
}

class OperationReader {
  readonly #root: Raw;
  readonly #pool: SchemaPool;
  readonly #broken: Raw[] = [];

  constructor(root: Raw, pool: SchemaPool) {
    this.#root = root;
    this.#pool = pool;
  }

  read(method: Method, path: string, pathNode: Raw, written: Raw): ApiOperation {
    const node = this.#need(written) ?? written;
    const declared = [...this.#parameterNodes(pathNode), ...this.#parameterNodes(node)];
    const parameters = [...new Map(declared.map((item) => [`${item.in} ${item.name}`, item])).values()];
    const { url } = this.#pool.documents.root;
    return {
      method,
      path,
      node,
      pathNode,
      parameters: parameters
        .filter((item) => item.in !== 'body' && item.in !== 'formData')
        .map((item) => this.#parameter(item)),
      body: node.requestBody
        ? this.#content(this.#need(node.requestBody)?.content)
        : this.#swaggerBody(node, parameters),
      responses: sortedEntries(this.#need(node.responses)).flatMap(([status, value]) =>
        this.#response(node, status, value),
      ),
      security: readSecurity(node.security ?? this.#root.security),
      server: openApiServer(node.servers, url) ?? openApiServer(pathNode.servers, url),
      broken: this.#broken,
    };
  }

  #need(value: unknown): Raw | undefined {
    const node = this.#pool.documents.resolve(value);
    if (!node && isReference(value)) this.#broken.push(value);
    return node;
  }

  #parameterNodes(owner: Raw): Raw[] {
    const list = isReference(owner.parameters) ? this.#pool.documents.follow(owner.parameters) : owner.parameters;
    return asList(list)
      .map((item) => this.#need(item))
      .filter(isRaw);
  }

  #parameter(node: Raw): ApiParameter {
    const inSwagger = this.#root.swagger !== undefined;
    const repeated = inSwagger ? node.collectionFormat === 'multi' : node.in === 'query' && isExploded(node);
    const schema = node.schema ?? asRaw(Object.values(asRaw(node.content))[0]).schema;
    return {
      name: asText(node.name) ?? '',
      in: asText(node.in) ?? '',
      required: asBoolean(node.required) === true,
      // The parameter comes first, so that its description and extensions count as its schema's.
      schema: this.#pool.of(node, schema),
      separator: repeated ? undefined : separatorOf(node),
      node,
    };
  }

  #content(content: unknown): Media[] {
    return sortedEntries(this.#need(content)).map(([mediaType, value]) => {
      const { schema, encoding } = this.#need(value) ?? {};
      const styles = encoding === undefined ? undefined : encodingStyles(encoding);
      return { mediaType, schema: isRaw(schema) ? this.#pool.of(schema) : undefined, styles };
    });
  }

  #swaggerMedia(types: unknown, schema: unknown): Media[] {
    const declared = asTexts(types);
    return (declared.length > 0 ? declared : ['application/json']).map((mediaType) => ({
      mediaType,
      schema: isRaw(schema) ? this.#pool.of(schema) : undefined,
    }));
  }

  #swaggerBody(node: Raw, parameters: Raw[]): Media[] {
    const consumes = asTexts(node.consumes ?? this.#root.consumes);
    const body = parameters.find((item) => item.in === 'body');
    if (body) return this.#swaggerMedia(consumes, body.schema);
    const fields = parameters.filter((item) => item.in === 'formData');
    if (fields.length === 0) return [];
    const forms = fields.some((field) => field.type === 'file')
      ? ['multipart/form-data']
      : consumes.filter((type) => /form/i.test(type));
    const media = this.#swaggerMedia(forms.length > 0 ? forms : ['application/x-www-form-urlencoded'], {
      type: 'object',
      properties: Object.fromEntries(fields.map((field) => [field.name, field])),
      required: fields.filter((field) => asBoolean(field.required)).map((field) => field.name),
    });
    return media.map((item) => ({ ...item, styles: formDataStyles(fields) }));
  }

  #response(operation: Raw, status: string, value: unknown): ApiResponse[] {
    if (status.startsWith('x-')) return [];
    const node = (status.startsWith('2') ? this.#need(value) : this.#pool.documents.resolve(value)) ?? {};
    const content = node.schema
      ? this.#swaggerMedia(operation.produces ?? this.#root.produces, node.schema)
      : this.#content(node.content);
    const headers = Object.keys(asRaw(node.headers)).map((name) => name.toLowerCase());
    return [{ status: status.replace(/xx$/, 'XX'), content, headers, node }];
  }
}
