import { extensionOf } from '../../kernels/support/text.ts';
import { type Graph, type GraphNode, paramSocket, splitSocket } from '../graph/graph.ts';
import { typesOf } from '../graph/groups/types.ts';
import { portsFit } from '../graph/links.ts';
import { hashText } from '../hash.ts';
import { defaultParams, isNeeded, type NodeType, own, type Registry, withRole } from '../node.ts';
import { type FileRef, paramProblem, type ParamValue, type ParamValues } from '../params.ts';

export interface Source {
  readonly step: Step;
  readonly port: string;
}

/** A node that can run. Nodes that would compute the same have the same key. */
export interface Step {
  readonly status: 'ready';
  readonly key: string;
  readonly type: NodeType;
  readonly params: ParamValues;
  /** By port, and for a parameter whose link has yet to be computed, by "params.NAME". */
  readonly inputs: Readonly<Record<string, Source>>;
}

export type Planned =
  | Step
  | { readonly status: 'bypassed'; readonly outputs: Readonly<Record<string, Source>> }
  | { readonly status: 'failed' | 'blocked'; readonly reason: string };

/** What an output of a planned node carries, seen through any bypass. */
export function sourceOf(planned: Planned | undefined, port: string): Source | undefined {
  if (planned?.status === 'ready') return own(planned.type.outputs, port) && { step: planned, port };
  return planned?.status === 'bypassed' ? own(planned.outputs, port) : undefined;
}

function keyOf(type: NodeType, params: ParamValues, inputs: Step['inputs']): string {
  // A file counts by its bytes and its extension, which can decide how they are read. So can the whole name of a
  // gzip, and of one file among several: a slice's number, or the data that a header names.
  const fileKey = ({ hash, name }: FileRef, _: number, all: readonly FileRef[]) => [
    hash,
    all.length > 1 || extensionOf(name) === '.gz' ? name : extensionOf(name),
  ];
  const settings = Object.keys(params)
    .sort()
    .map((name) => [
      name,
      type.params[name].kind === 'files' ? (params[name] as FileRef[]).map(fileKey) : params[name],
    ]);
  const sources = Object.keys(inputs)
    .sort()
    .map((name) => [name, inputs[name].step.key, inputs[name].port]);
  return hashText(JSON.stringify([type.type, type.version, type.code, settings, sources]));
}

function paramsProblem(type: NodeType, params: ParamValues): string | null {
  for (const [name, value] of Object.entries(params)) {
    const declared = own(type.params, name);
    const known = Object.keys(type.params).join(', ') || 'none';
    const problem = declared
      ? paramProblem(name, declared, value)
      : `${type.title} has no parameter "${name}" (it has: ${known}).`;
    if (problem) return problem;
  }
  return null;
}

function passThrough(type: NodeType, inputs: Step['inputs']): Planned {
  const outputs = Object.entries(type.outputs).flatMap(([name, output]) => {
    const source = Object.values(inputs).find(({ step, port }) => portsFit(step.type.outputs[port], output));
    return source ? [[name, source] as const] : [];
  });
  return { status: 'bypassed', outputs: Object.fromEntries(outputs) };
}

/** The number on an output, if that is known without running anything. */
function constantAt({ step }: Source): ParamValue | undefined {
  const name = withRole(step.type.params, 'value');
  return name === undefined || Object.keys(step.inputs).length > 0 ? undefined : step.params[name];
}

/** Works out what each node of a graph with sound links would compute, or why it cannot. Upstream nodes come first. */
export function planGraph(graph: Graph, registry: Registry): Map<string, Planned> {
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const feeds = new Map(graph.links.map(({ from, to }) => [to, from]));
  const [plan, types] = [new Map<string, Planned>(), typesOf(graph, registry)];

  function planNode(node: GraphNode): Planned {
    const type = types.get(node.type);
    if (!type) {
      return {
        status: 'failed',
        reason: `The node type "${node.type}" is unknown. Update Porosheet, or replace the node.`,
      };
    }
    const params = { ...defaultParams(type), ...node.params };
    const inputs: Record<string, Source> = {};
    for (const [name, declared] of node.bypass ? [] : Object.entries(type.params)) {
      const socket = paramSocket(node.id, name);
      const feed = feeds.get(socket);
      if (feed === undefined) continue;
      const [id, port] = splitSocket(feed);
      const source = sourceOf(planned(id), port);
      if (!source) return { status: 'blocked', reason: `Waiting for ${id}, which gives no ${declared.label}.` };
      // A constant counts as if it were typed, so linking it costs no recomputation.
      const constant = constantAt(source);
      params[name] = constant ?? declared.default;
      if (constant === undefined) inputs[splitSocket(socket)[1]] = source;
    }
    const problem = node.bypass ? null : paramsProblem(type, params);
    if (problem) return { status: 'failed', reason: problem };

    for (const [name, input] of Object.entries(type.inputs)) {
      const feed = feeds.get(`${node.id}.${name}`);
      const isWanted = !node.bypass && isNeeded(input, (other) => other in inputs);
      if (feed === undefined) {
        if (!isWanted) continue;
        const other = input.unless ? `, or to "${input.unless}"` : '';
        return { status: 'failed', reason: `Nothing is linked to the input "${name}". Link an output to it${other}.` };
      }
      const [id, port] = splitSocket(feed);
      const upstream = planned(id);
      const source = sourceOf(upstream, port);
      if (source) inputs[name] = source;
      else if (upstream?.status !== 'bypassed')
        return { status: 'blocked', reason: `Waiting for ${id}, which cannot run.` };
      else if (isWanted) {
        return {
          status: 'failed',
          reason: `${id} is bypassed and has nothing to pass to "${name}". Switch it on again.`,
        };
      }
    }
    return node.bypass
      ? passThrough(type, inputs)
      : { status: 'ready', key: keyOf(type, params, inputs), type, params, inputs };
  }

  function planned(id: string): Planned | undefined {
    const node = nodes.get(id);
    if (node && !plan.has(id)) plan.set(id, planNode(node));
    return plan.get(id);
  }

  for (const id of nodes.keys()) planned(id);
  return plan;
}
