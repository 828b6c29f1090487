import yaml from 'js-yaml';
import { YAML_OPTIONS } from './parse.ts';
import { childOf, type Place } from './raw.ts';
import type { Document } from './reader.ts';

export interface Location {
  file: string;
  line: number;
}

/** Files and lines of places. Nothing is recorded while parsing, because most specs have few findings. */
export function locate(documents: Document[], places: Place[]): Location[] {
  const wanted = new Set(places.map((place) => place.node));
  const locations = places.map((): Location => ({ file: documents[0]?.name ?? '', line: 1 }));
  for (const document of documents) {
    const paths = pathsOf(document.value, wanted);
    const here = places.flatMap(({ node, key }, index) => {
      const path = paths.get(node);
      return path ? [{ index, path: key === undefined ? path : [...path, key] }] : [];
    });
    const lines = linesOf(
      document,
      here.map(({ path }) => path),
    );
    for (const [at, { index }] of here.entries())
      locations[index] = { file: document.name, line: places[index]?.line ?? lines[at] ?? 1 };
  }
  return locations;
}

/** The line of each path, or of as much of it as the text has. */
export function linesOf(document: Pick<Document, 'format' | 'text'>, paths: string[][]): number[] {
  if (paths.length === 0) return [];
  return document.format === 'json' ? jsonLines(document.text, paths) : yamlLines(document.text, paths);
}

/** Takes each node that it finds out of `wanted`. */
function pathsOf(root: unknown, wanted: Set<object>): Map<object, string[]> {
  const paths = new Map<object, string[]>();
  const path: string[] = [];
  function visit(node: unknown): void {
    if (typeof node !== 'object' || node === null || wanted.size === 0) return;
    if (wanted.delete(node)) paths.set(node, [...path]);
    for (const key of Object.keys(node)) {
      path.push(key);
      visit(childOf(node, key));
      path.pop();
    }
  }
  visit(root);
  return paths;
}

interface Branch {
  line?: number;
  children: Map<string, Branch>;
}

function jsonLines(text: string, paths: string[][]): number[] {
  const root: Branch = { line: 1, children: new Map() };
  const trails = paths.map((path) => {
    let branch = root;
    return path.map((key) => {
      const child: Branch = branch.children.get(key) ?? { children: new Map() };
      branch.children.set(key, child);
      branch = child;
      return child;
    });
  });
  scanJson(text, root);
  return trails.map((trail) => trail.findLast((branch) => branch.line !== undefined)?.line ?? 1);
}

/** Notes the lines of the wanted branches in text that is known to be valid JSON. */
function scanJson(text: string, root: Branch): void {
  const open: { branch: Branch | undefined; index: number | undefined }[] = [];
  let current: Branch | undefined = root;
  let atMember = false;
  let line = 1;
  for (let at = 0; at < text.length; at += 1) {
    const char = text[at];
    if (char === '\n') line += 1;
    if (char === ' ' || char === '\n' || char === '\t') continue;
    const start = at;
    if (char === '"') for (at += 1; text[at] !== '"'; at += 1) if (text[at] === '\\') at += 1;
    const parent = open.at(-1);
    if (atMember && parent && char !== '}' && char !== ']') {
      const key = (): string =>
        parent.index === undefined ? JSON.parse(text.slice(start, at + 1)) : String(parent.index);
      current = parent.branch?.children.get(key());
      if (current) current.line = line;
    }
    atMember = char === '{' || char === '[' || char === ',';
    if (char === '{' || char === '[') open.push({ branch: current, index: char === '[' ? 0 : undefined });
    else if (char === '}' || char === ']') open.pop();
    else if (char === ',' && parent?.index !== undefined) parent.index += 1;
  }
}

interface YamlNode {
  result: unknown;
  line: number;
}

function yamlLines(text: string, paths: string[][]): number[] {
  const members = new Map<unknown, YamlNode[]>();
  const stack: YamlNode[][] = [[]];
  const listener: yaml.LoadOptions['listener'] = (event, state) => {
    if (event === 'open') return void stack.push([]);
    const children = stack.pop() ?? [];
    const result: unknown = state.result;
    if (typeof result === 'object' && result !== null && !members.has(result)) members.set(result, children);
    stack.at(-1)?.push({ result, line: children[0]?.line ?? state.line + 1 });
  };
  const root = yaml.loadAll(text, null, { ...YAML_OPTIONS, json: true, listener }).find((item) => item !== null);
  return paths.map((path) => {
    let node: unknown = root;
    let line = 1;
    for (const key of path) {
      const children = members.get(node) ?? [];
      const member = Array.isArray(node)
        ? children[Number(key)]
        : children.findLast((child, index) => index % 2 === 0 && String(child.result) === key);
      line = member?.line ?? line;
      node = childOf(node, key);
    }
    return line;
  });
}
