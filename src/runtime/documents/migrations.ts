// Each step turns a graph file of one version into the next. Add to the end, and never change one that was released.

import { filterEntries } from '../graph/graph.ts';

type Json = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Version 2 adds lists of values, groups, frames and the opening view. Version 1 ignored keys of those names, so they
 * must not take on a meaning. Its comparisons are copied nodes, which stay as hand-wired pipelines under their own ids.
 */
function addListsGroupsAndFrames({ groups: _groups, frames: _frames, view: _view, ...file }: Json): Json {
  if (!Array.isArray(file.nodes)) return file;
  return {
    ...file,
    nodes: file.nodes.map((node: unknown) => (isObject(node) ? filterEntries(node, (key) => key !== 'vary') : node)),
  };
}

const MIGRATIONS = [addListsGroupsAndFrames];

export const VERSION = MIGRATIONS.length + 1;

export function migrated(file: Json, version: number): Json {
  return MIGRATIONS.slice(version - 1).reduce((older, migrate) => migrate(older), file);
}
