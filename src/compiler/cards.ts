import type { Action, Card } from './analysis.ts';
import { compact } from './compact.ts';
import { type Group, isResource } from './discovery/group.ts';

const ACTIONS: Action[] = ['create', 'read', 'update', 'delete', 'list'];

/** What is known of a group before anything is built from it. */
export function cardOf(group: Group & { name?: string }): Card {
  const found: Card['found'] = {};
  for (const action of ACTIONS) {
    const operation = group.operations[action];
    if (operation) found[action] = { method: operation.method, path: operation.path };
  }
  const skipped =
    group.skipped &&
    compact({ reason: group.skipped.reason, fix: group.skipped.fix, nearMiss: group.skipped.nearMiss });
  return compact({
    path: group.path,
    resources: [],
    dataSources: [],
    found,
    missing: missingOf(group),
    assumptions: [],
    inferences: group.inferences,
    skipped,
  });
}

function missingOf(group: Group & { name?: string }): Card['missing'] {
  const { read, update, delete: remove } = group.operations;
  if (!isResource(group) || !read) return [];
  const bindIt = (action: Action): string =>
    `or bind another operation with "resources.${group.name}.${action}" in the config file`;
  const missing: Card['missing'] = [];
  if (!update)
    missing.push({
      action: 'update',
      consequence: 'any change replaces the object',
      fix: `Add PUT or PATCH ${read.path}, ${bindIt('update')}.`,
    });
  if (!remove) {
    const consequence = group.singleton ? 'destroy only forgets it' : 'Terraform cannot destroy it';
    missing.push({ action: 'delete', consequence, fix: `Add DELETE ${read.path}, ${bindIt('delete')}.` });
  }
  return missing;
}
