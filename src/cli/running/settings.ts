// NODE.PARAM=VALUE, as given to --set and --vary.

import { InputError } from '../../kernels/support/errors.ts';
import { type Graph, withParams } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { editAt, nodeAt } from '../../runtime/graph/groups/inside.ts';
import { typesOf } from '../../runtime/graph/groups/types.ts';
import { own, type Registry } from '../../runtime/node.ts';
import { type Param, paramFromText, type ParamValue } from '../../runtime/params.ts';
import type { Host } from './host.ts';

export interface Setting {
  readonly node: string;
  readonly name: string;
  readonly declared: Param;
  readonly text: string;
  /** For one from a list in the graph, whose text only names it. */
  readonly value?: ParamValue;
}

export function parseSetting(assignment: string, graph: Graph, registry: Registry): Setting {
  const [, node, name, text] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (text === undefined)
    throw new InputError(`"${assignment}" is not a setting. Write NODE.PARAM=VALUE, such as optimize.volume=0.6.`);
  const type = nodeAt(graph, node)?.type;
  if (type === undefined) {
    throw new InputError(
      `The graph has no node "${node}". Its nodes are: ${[...new Set([...graph.nodes, ...flatten(graph).nodes].map(({ id }) => id))].join(', ')}.`,
    );
  }
  const params = typesOf(graph, registry).get(type)?.params ?? {};
  const declared = own(params, name);
  if (!declared)
    throw new InputError(`${node} has no parameter "${name}". It has: ${Object.keys(params).join(', ') || 'none'}.`);
  return { node, name, declared, text };
}

export async function applySetting(graph: Graph, setting: Setting, host: Host): Promise<Graph> {
  const { node, name, declared, text } = setting;
  const typed = async () => (declared.kind === 'files' ? host.files.addAll([text]) : paramFromText(declared, text));
  const value = setting.value === undefined ? await typed() : setting.value;
  return editAt(graph, node, (level, id) => withParams(level, id, { [name]: value }));
}

export async function applySettings(graph: Graph, assignments: readonly string[], host: Host): Promise<Graph> {
  for (const assignment of assignments)
    graph = await applySetting(graph, parseSetting(assignment, graph, host.registry), host);
  return graph;
}
