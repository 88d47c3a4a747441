// A workspace's undo and redo, as the graph files that they lead to.

import { registry } from '../../nodes/registry.ts';
import { parseGraph, serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { History } from '../edits/history.ts';

export interface Steps {
  readonly past?: readonly string[];
  readonly future?: readonly string[];
}

/** For each of undo and redo. They are written with every edit, and read before a workspace opens. */
const [MOST_STEPS, MOST_LETTERS] = [50, 500_000];

const texts = new WeakMap<Graph, string>();

function nearest(graphs: readonly Graph[]): string[] {
  const kept: string[] = [];
  let letters = 0;
  for (const graph of graphs.slice(0, MOST_STEPS)) {
    const text = texts.get(graph) ?? serializeGraph(graph);
    texts.set(graph, text);
    if ((letters += text.length) > MOST_LETTERS) break;
    kept.push(text);
  }
  return kept;
}

export function stepsOf({ sides: [past, future] }: History<Graph>): Steps {
  return { past: nearest(past.toReversed()).reverse(), future: nearest(future) };
}

/** A step that cannot be read is left out, so that it does not keep the workspace from opening. */
export function historyOf({ text, past = [], future = [] }: Steps & { readonly text: string }): History<Graph> {
  const readable = (step: string): Graph[] => {
    try {
      return [parseGraph(step, registry)];
    } catch {
      return [];
    }
  };
  return new History(parseGraph(text, registry), past.flatMap(readable), future.flatMap(readable));
}
