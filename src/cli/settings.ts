// NODE.PARAM=VALUE, as given to --set and --vary.
import { InputError } from '../kernels/errors.ts';
import { type Graph, withParams } from '../runtime/graph.ts';
import { own, type Registry } from '../runtime/node.ts';
import { type Param, paramFromText } from '../runtime/params.ts';
import type { Host } from './host.ts';

export interface Setting {
  readonly node: string;
  readonly name: string;
  readonly declared: Param;
  readonly text: string;
}

export function parseSetting(assignment: string, graph: Graph, registry: Registry): Setting {
  const [, node, name, text] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (text === undefined)
    throw new InputError(`"${assignment}" is not a setting. Write NODE.PARAM=VALUE, such as optimize.volume=0.6.`);
  const type = graph.nodes.find(({ id }) => id === node)?.type;
  if (type === undefined) {
    throw new InputError(
      `The graph has no node "${node}". Its nodes are: ${graph.nodes.map(({ id }) => id).join(', ')}.`,
    );
  }
  const params = registry.get(type)?.params ?? {};
  const declared = own(params, name);
  if (!declared)
    throw new InputError(`${node} has no parameter "${name}". It has: ${Object.keys(params).join(', ') || 'none'}.`);
  return { node, name, declared, text };
}

export async function applySetting(graph: Graph, { node, name, declared, text }: Setting, host: Host): Promise<Graph> {
  const value = declared.kind === 'files' ? await host.files.addAll([text]) : paramFromText(declared, text);
  return withParams(graph, node, { [name]: value });
}

export async function applySettings(graph: Graph, assignments: readonly string[], host: Host): Promise<Graph> {
  for (const assignment of assignments)
    graph = await applySetting(graph, parseSetting(assignment, graph, host.registry), host);
  return graph;
}
