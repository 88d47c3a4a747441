import type { Kind } from '../../kernels/values.ts';
import { downstreamOf, type Graph, nodeOf, type Socket, splitSocket, upstreamOf } from '../../runtime/graph.ts';
import type { NodeType, Registry } from '../../runtime/node.ts';
import { planGraph, type Planned, sourceOf } from '../../runtime/plan.ts';

/** The outputs that tell one pipeline's story, as far as it has them. */
export interface Pipeline {
  /** The node whose reports, with all upstream, belong to it. */
  readonly end: string;
  readonly field?: Socket;
  readonly level?: Socket;
  /** Its range, or else its bare diagram. */
  readonly topology?: Socket;
  readonly slices?: Socket;
  readonly convergence?: Socket;
}

/** Finds the pipelines in a graph, by the kinds of their ports and before anything has run. */
export class Outline {
  readonly graph: Graph;
  readonly #registry: Registry;
  readonly #plan: Map<string, Planned>;
  readonly #feeds: Map<Socket, Socket>;
  readonly #pipelines = new Map<string, Pipeline>();

  constructor(graph: Graph, registry: Registry) {
    this.graph = graph;
    this.#registry = registry;
    this.#plan = planGraph(graph, registry);
    this.#feeds = new Map(graph.links.map(({ from, to }) => [to, from]));
  }

  typeOf(id: string): NodeType | undefined {
    return this.#registry.get(this.graph.nodes.find((node) => node.id === id)?.type ?? '');
  }

  titleOf(id: string): string {
    return this.graph.nodes.find((node) => node.id === id)?.title || this.typeOf(id)?.title || id;
  }

  outputsOf(id: string): Socket[] {
    return Object.keys(this.typeOf(id)?.outputs ?? {}).map((port) => `${id}.${port}`);
  }

  /** The output that makes what a socket carries: itself, unless its node is bypassed. */
  originOf(socket: Socket): Socket {
    const [id, port] = splitSocket(socket);
    const source = sourceOf(this.#plan.get(id), port);
    const maker = source && [...this.#plan].find(([, planned]) => planned === source.step)?.[0];
    return source && maker ? `${maker}.${source.port}` : socket;
  }

  /** The pipeline that ends at a node. */
  pipelineTo(end: string): Pipeline {
    const pipeline = this.#pipelines.get(end) ?? this.#trace(end);
    this.#pipelines.set(end, pipeline);
    return pipeline;
  }

  /** The fullest pipeline through a node, or with none given the fullest of all. Among equals, the first. */
  pipelineThrough(id?: string): Pipeline | undefined {
    const reach = id === undefined ? undefined : downstreamOf(this.graph, id);
    const worth = ({ end, slices, level, topology, field }: Pipeline) =>
      [
        slices && nodeOf(slices) === end,
        level && field,
        this.gives(topology, ['range']),
        topology,
        field,
      ].reduce<number>((sum, has) => 2 * sum + (has ? 1 : 0), 0);
    const pipelines = this.graph.nodes
      .filter((node) => reach?.has(node.id) ?? true)
      .map((node) => this.pipelineTo(node.id));
    return pipelines.sort((a, b) => worth(b) - worth(a))[0];
  }

  /** Whether an output can only be of these kinds. */
  gives(socket: Socket | undefined, kinds: readonly Kind[]): boolean {
    const [id, port] = splitSocket(socket ?? '');
    return this.typeOf(id)?.outputs[port]?.kinds.every((kind) => kinds.includes(kind)) ?? false;
  }

  #nearest(from: Socket | undefined, accepts: (socket: Socket) => boolean): Socket | undefined {
    const ids = from === undefined ? [] : [...upstreamOf(this.graph, nodeOf(from))];
    return ids
      .filter((id) => this.#plan.get(id)?.status !== 'bypassed')
      .flatMap((id) => this.outputsOf(id))
      .find(accepts);
  }

  #trace(end: string): Pipeline {
    const feed = (id: string | undefined, port: string) =>
      id === undefined ? undefined : this.#feeds.get(`${id}.${port}`);
    const nearest = (from: Socket | undefined, ...kinds: Kind[]) =>
      this.#nearest(from, (socket) => this.gives(socket, kinds));
    const user = [...upstreamOf(this.graph, end)].find((id) => feed(id, 'field') && feed(id, 'c'));
    const start = user ?? end;
    const level = feed(user, 'c') ?? this.#nearest(end, (socket) => socket.endsWith('.c'));
    const topology = nearest(level, 'range') ?? nearest(start, 'range') ?? nearest(start, 'diagram');
    const diagram = nearest(topology, 'diagram');
    const source =
      feed(user, 'field') ?? feed(diagram && nodeOf(diagram), 'grid') ?? nearest(start, 'grid', 'spline', 'implicit');
    // Samples of a spline are not stored, so reading them could mean computing them again. The spline shows the same.
    const field = (source && this.typeOf(nodeOf(source))?.memoryOnly && feed(nodeOf(source), 'spline')) || source;
    const slices = [start, ...this.graph.nodes.map(({ id }) => id)]
      .filter((id) => level && feed(id, 'c') === level && feed(id, 'field') === source)
      .flatMap((id) => this.outputsOf(id))
      .find((socket) => this.gives(socket, ['slices']));
    const convergence = this.#nearest(field, (socket) => socket.endsWith('.convergence'));
    return { end, field, level, topology, slices, convergence };
  }
}
