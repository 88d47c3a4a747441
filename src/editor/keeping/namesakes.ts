// Telling workspaces apart, since copies share a title.

import { registry } from '../../nodes/registry.ts';
import { parseGraph } from '../../runtime/documents/graph-file.ts';
import { type Graph, nodeIn } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { paramsOf } from '../../runtime/node.ts';
import { paramProblem, sameValue, valueLabel } from '../../runtime/params.ts';
import { dataName } from '../edits/adopting.ts';
import type { Workspace } from './library.ts';

export interface Described extends Workspace {
  /** Its title, with a number unless it is the first to have that. */
  readonly name: string;
  /** Absent if it cannot be read, as one of a newer format. */
  readonly graph?: Graph;
  /** Its data, and the settings in which it differs from a namesake. */
  readonly marks: readonly string[];
}

function graphIn({ text }: Workspace): Graph | undefined {
  try {
    return parseGraph(text, registry);
  } catch {
    return undefined;
  }
}

function marksOf(flat: Graph, namesakes: readonly Graph[]): string[] {
  return flat.nodes.flatMap((node) => {
    const values = paramsOf(registry, node);
    const twins = namesakes.flatMap((other) => nodeIn(other, node.id) ?? []).filter(({ type }) => type === node.type);
    return Object.entries(registry.get(node.type)?.params ?? {}).flatMap(([name, declared]) => {
      const value = values[name];
      if (value === null || paramProblem(name, declared, value)) return [];
      if (typeof value === 'object') return value.length > 0 ? dataName(value) : [];
      const differs = twins.some((twin) => !sameValue(paramsOf(registry, twin)[name], value));
      return differs ? `${declared.label} ${valueLabel(declared, value)}` : [];
    });
  });
}

export function described(workspaces: readonly Workspace[]): Described[] {
  const all = workspaces.map((workspace) => {
    const graph = graphIn(workspace);
    return { workspace, graph, flat: graph && flatten(graph), since: workspace.createdAt ?? workspace.savedAt };
  });
  return all.map((one) => {
    const { workspace, graph, flat } = one;
    const namesakes = all.filter((other) => other.workspace.title === workspace.title);
    const place = namesakes.sort((a, b) => a.since - b.since).indexOf(one);
    const name = (workspace.title || 'Untitled') + (place > 0 ? ` (${place + 1})` : '');
    const others = namesakes.flatMap((other) => other.flat ?? []);
    return { ...workspace, name, graph, marks: flat ? marksOf(flat, others) : [] };
  });
}
