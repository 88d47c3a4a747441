// Graphs as they are drawn, and what they compute.

import { readFileSync } from 'node:fs';
import { withList } from '../../src/editor/edits/comparing.ts';
import { fold } from '../../src/editor/edits/grouping.ts';
import { registry } from '../../src/nodes/registry.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { planGraph } from '../../src/runtime/executor/plan.ts';
import { expand } from '../../src/runtime/graph/expand.ts';
import { pruned } from '../../src/runtime/graph/groups/prune.ts';
import { root } from './shared.js';

export const example = (file) => parseGraph(readFileSync(`${root}examples/${file}`, 'utf8'), registry);

/** As the editor would keep an edit: it throws unless the graph could be opened again. */
export const kept = (graph) => parseGraph(serializeGraph(pruned(graph)), registry);

export const planOf = (graph, types = registry) => planGraph(expand(graph, types).graph, types);

export const keyOf = (graph, id) => planOf(graph).get(id).key;

/** All that a graph computes, whatever its nodes are called. */
export const keysOf = (graph) => new Set([...planOf(graph).values()].map(({ key, status }) => key ?? status));

export const listing = (graph, target, values) => withList(graph, registry, ...target.split('.'), values);

export const folded = (graph, title, ...ids) => fold(graph, registry, new Set(ids), title).graph;

export const feedsOf = (graph, id) =>
  Object.fromEntries(
    expand(graph, registry).graph.links.flatMap(({ from, to }) =>
      to.startsWith(`${id}.`) ? [[to.slice(id.length + 1), from]] : [],
    ),
  );
