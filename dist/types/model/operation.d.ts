export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
/** The way into a JSON value: property names, and 0 for the only element of a list. */
export type JsonPath = (string | number)[];
export type BodyEncoding = 'json' | 'merge-patch' | 'json-patch' | 'form' | 'multipart' | 'text';
export interface RequestBody {
    mediaType: string;
    encoding: BodyEncoding;
    /** Where the object goes in the body. */
    envelope?: JsonPath;
    /** The property that carries the identifier, for an update that wants it in the body. */
    idKey?: {
        key: string;
        numeric?: true;
        required?: true;
    };
    /** Properties that have no attribute. A full update sends back what the API holds for them. */
    passthrough?: string[];
    /** Multipart properties that are sent as files. */
    files?: string[];
}
/** A query or header parameter, or a property of the body outside its envelope. Its value is that of its attribute or argument, else `constant`. */
export interface Parameter {
    name: string;
    in: 'query' | 'header' | 'body';
    attribute?: string;
    /** A provider argument. */
    argument?: string;
    constant?: string;
    required?: true;
    /** Joins a list's items. Without it, the parameter is repeated. */
    separator?: string;
}
/** After one of the status codes `on`, the object is read until its status is a completed one. */
export interface Polling {
    on: string[];
    /** Where the status is in the object. A delete needs none: it waits until the object is gone. */
    status?: JsonPath;
    pending: string[];
    completed: string[];
}
/** The query parameters that turn a list's pages. `Link` headers and `next` URLs are followed without any. */
export interface Paging {
    /** Without `first`, the API shows whether it counts from 0 or from 1. */
    page?: {
        parameter: string;
        first?: number;
    };
    offset?: string;
    cursor?: {
        parameter: string;
        from?: JsonPath;
    };
    /** Where the next page's URL is, when not under one of the usual names. */
    next?: JsonPath;
    /** The size at which the API cuts a list that has no way to ask for more. */
    cutAt?: number;
}
export interface Operation {
    method: Method;
    /** As the spec spells it. */
    path: string;
    /** The attribute that fills each `{parameter}` of the path, in order. */
    pathAttributes: string[];
    parameters?: Parameter[];
    /** Alternatives, each a set of scheme names to send together. */
    security: string[][];
    /** The operation's own server, used unless `endpoint` is set. */
    baseUrl?: string;
    accept?: string;
    body?: RequestBody;
    /** Where the object, or the list, is in the response. */
    envelope?: JsonPath;
    timeoutMs?: number;
    polling?: Polling[];
    /** Present on an operation that returns a list. */
    paging?: Paging;
}
