import type { Kind } from '../../../kernels/values.ts';
import { registry } from '../../../nodes/registry.ts';
import { planGraph, type Planned, sourceOf } from '../../../runtime/executor/plan.ts';
import type { Expansion } from '../../../runtime/graph/expand.ts';
import {
  downstreamOf,
  type Graph,
  type GraphNode,
  nodeOf,
  paramSocket,
  type Socket,
  splitSocket,
  upstreamOf,
} from '../../../runtime/graph/graph.ts';
import { typesOf } from '../../../runtime/graph/groups/types.ts';
import { type NodeType, own, paramsOf, type Port, type PortRole, withRole } from '../../../runtime/node.ts';
import type { ParamValue } from '../../../runtime/params.ts';
import { expansionOf } from '../../edits/expansion.ts';
import { paramsInUse } from '../../edits/nodes.ts';
import { FIELD_KINDS } from './kinds.ts';

/** The outputs that tell one pipeline's story, as far as it has them. */
export interface Pipeline {
  /** The node whose reports, with all upstream, belong to it. */
  readonly end: string;
  /** A field, or a solid. */
  readonly field?: Socket;
  /** Whether that is a solid, at its own level. */
  readonly isSolid?: boolean;
  readonly level?: Socket;
  /** Its range, or else its bare diagram. */
  readonly topology?: Socket;
  readonly slices?: Socket;
  /** A table that a node plots beside the curves. */
  readonly curve?: Socket;
}

/** Finds the pipelines in a graph, by the kinds and roles of their ports and before anything has run. */
export class Outline {
  /** The graph as it is drawn, which edits change. */
  readonly document: Graph;
  readonly expansion: Expansion;
  /** The graph that runs, whose ids all else here uses. */
  readonly graph: Graph;
  readonly #nodes: Map<string, GraphNode>;
  readonly #plan: Map<string, Planned>;
  readonly #feeds: Map<Socket, Socket>;
  readonly #pipelines = new Map<string, Pipeline>();

  constructor(document: Graph) {
    this.document = document;
    this.expansion = expansionOf(document);
    const graph = (this.graph = this.expansion.graph);
    this.#nodes = new Map(graph.nodes.map((node) => [node.id, node]));
    this.#plan = planGraph(graph, registry);
    this.#feeds = new Map(graph.links.map(({ from, to }) => [to, from]));
  }

  typeOf(id: string): NodeType | undefined {
    return typesOf(this.graph, registry).get(this.#nodes.get(id)?.type ?? '');
  }

  /** What a node runs with: its parameters in use, each as its value or as the output that it is linked to. */
  settingsOf(id: string): Map<string, ParamValue> {
    const [node, planned] = [this.#nodes.get(id), this.#plan.get(id)];
    if (!node) return new Map();
    const step = planned?.status === 'ready' ? planned : undefined;
    const params = step?.params ?? paramsOf(registry, node);
    return new Map(
      paramsInUse(registry, { ...node, params }).map(([name]) => {
        const socket = paramSocket(id, name);
        return [name, step?.inputs[splitSocket(socket)[1]] ? `from ${this.#feeds.get(socket)}` : params[name]];
      }),
    );
  }

  /** The name of the file that a node writes, if it writes one. */
  fileOf(id: string): string | undefined {
    const node = this.#nodes.get(id);
    const name: unknown = node && this.typeOf(id)?.file?.name(paramsOf(registry, node));
    return typeof name === 'string' ? name : undefined;
  }

  isBypassed(id: string): boolean {
    return this.#plan.get(id)?.status === 'bypassed';
  }

  /** Some nodes, each after those that feed it. */
  inOrder(ids: Iterable<string>): string[] {
    return Array.from(ids, (id) => ({ id, depth: upstreamOf(this.graph, id).size }))
      .sort((a, b) => a.depth - b.depth)
      .map(({ id }) => id);
  }

  /** What feeds the input of a node that has a role. */
  feedAs(id: string | undefined, role: PortRole): Socket | undefined {
    return id === undefined ? undefined : this.#feeds.get(`${id}.${withRole(this.typeOf(id)?.inputs, role)}`);
  }

  titleOf(id: string): string {
    return this.#nodes.get(id)?.title || this.typeOf(id)?.title || id;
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

  /** The fullest pipeline through a node, or with none given the fullest of all. One that is written to a file comes first. Among equals, the one whose sheet is made last. */
  pipelineThrough(id?: string): Pipeline | undefined {
    const reach = id === undefined ? undefined : downstreamOf(this.graph, id);
    const worth = ({ end, slices, level, topology, field, isSolid }: Pipeline) =>
      [
        (level ?? isSolid) && field && this.writesPart(end),
        slices && nodeOf(slices) === end,
        (level ?? isSolid) && field,
        this.gives(topology, ['range']),
        topology,
        field,
      ].reduce<number>((sum, has) => 2 * sum + (has ? 1 : 0), 0);
    const pipelines = this.expansion.shown.nodes
      .filter((node) => reach?.has(node.id) ?? true)
      .map((node) => this.pipelineTo(node.id));
    const sizeOf = (socket?: Socket) => upstreamOf(this.graph, nodeOf(socket ?? '')).size;
    const depth = ({ field, level }: Pipeline) => sizeOf(field) + sizeOf(level);
    return pipelines.sort((a, b) => worth(b) - worth(a) || depth(b) - depth(a))[0];
  }

  /** Whether a node writes a part to a file, and not figures about one. */
  writesPart(id: string): boolean {
    const feeds = this.graph.links.filter(({ to }) => nodeOf(to) === id).map(({ from }) => from);
    // Transform and Clip may give points as well as a mesh.
    const isPart = (feed: Socket) => this.gives(feed, ['solid', 'mesh', 'slices', 'points']);
    return this.typeOf(id)?.file !== undefined && !this.isBypassed(id) && feeds.some(isPart);
  }

  /** The nodes that write what a node gives as it is, where that is a part. */
  writersOf(id: string): string[] {
    const takers = this.graph.links.filter(({ from }) => nodeOf(from) === id).map(({ to }) => nodeOf(to));
    return takers.filter((taker) => this.writesPart(taker));
  }

  /** The nodes of the setting on show that work on a pipeline's part: its end, and all that measure, cut or write it. */
  nodesOn({ end, field, level, isSolid }: Pipeline): string[] {
    const isOfPart = (other: Pipeline) =>
      field !== undefined && other.field === field && other.level === level && !other.isSolid === !isSolid;
    const others = this.expansion.shown.nodes.filter(({ id }) => id !== end && isOfPart(this.pipelineTo(id)));
    return [end, ...others.map(({ id }) => id)];
  }

  /** Whether an output can only be of these kinds. */
  gives(socket: Socket | undefined, kinds: readonly Kind[]): boolean {
    return this.portAt(socket)?.kinds.every((kind) => kinds.includes(kind)) ?? false;
  }

  portAt(socket: Socket | undefined): Port | undefined {
    const [id, port] = splitSocket(socket ?? '');
    return own(this.typeOf(id)?.outputs ?? {}, port);
  }

  #nearest(from: Socket | undefined, accepts: (socket: Socket) => boolean): Socket | undefined {
    const ids = from === undefined ? [] : [...upstreamOf(this.graph, nodeOf(from))];
    return ids
      .filter((id) => !this.isBypassed(id))
      .flatMap((id) => this.outputsOf(id))
      .find(accepts);
  }

  /** The solid that a node gives, where it has what it needs for one. */
  #solidOf(id: string): Socket | undefined {
    const socket = this.outputsOf(id).find((own) => this.gives(own, ['solid']));
    const isUsed =
      this.graph.links.some(({ from }) => from === socket) || this.gives(this.feedAs(id, 'solid'), ['solid']);
    return this.isBypassed(id) || (this.portAt(socket)?.optional && !isUsed) ? undefined : socket;
  }

  /** The output that makes what an input with a role gets. A bypassed node may have nothing to pass on. */
  #sourceAs(id: string, role: PortRole): Socket | undefined {
    const feed = this.feedAs(id, role);
    const origin = feed && this.originOf(feed);
    return origin && !this.isBypassed(nodeOf(origin)) ? origin : undefined;
  }

  /** The level at which a node gives its solid, where that is on a wire. */
  #levelOf(id: string): Socket | undefined {
    return this.outputsOf(id).find((own) => this.portAt(own)?.role === 'level') ?? this.#sourceAs(id, 'level');
  }

  /** The field and the level that a node makes its sheet of. */
  #sheetOf(id: string): Pick<Pipeline, 'field' | 'level' | 'isSolid'> | undefined {
    const [made, level] = [this.#solidOf(id), this.#sourceAs(id, 'level')];
    const field = [this.#sourceAs(id, 'field'), this.#sourceAs(id, 'solid')].find(
      (own) => own && !this.gives(own, ['mesh']),
    );
    // A solid that is not stored, of samples that are not either, shows as well by their spline.
    const isOfSpline = level && this.typeOf(id)?.memoryOnly && this.feedAs(field && nodeOf(field), 'sampled');
    if (made && !isOfSpline) return { field: made, isSolid: true };
    if (!field) return undefined;
    // A solid's own field and level, on two wires, are that solid.
    const isWhole = level
      ? this.#solidOf(nodeOf(field)) && this.#levelOf(nodeOf(field)) === level
      : this.gives(field, ['solid']);
    if (isWhole) return this.#sheetOf(nodeOf(field)) ?? { field, isSolid: true };
    return level ? { field, level } : undefined;
  }

  /** Whether a field has been joined, cut, graded or moved since a diagram was taken, which then tells of another part. */
  #isReshaped(field: Socket | undefined, topology: Socket | undefined): boolean {
    const examined = upstreamOf(this.graph, nodeOf(topology ?? ''));
    const reshapes = (id: string) =>
      !this.isBypassed(id) &&
      this.outputsOf(id).some((own) => this.gives(own, ['solid'])) &&
      ![this.typeOf(id)?.inputs, this.typeOf(id)?.outputs].some((ports) => withRole(ports, 'level'));
    return [...upstreamOf(this.graph, nodeOf(field ?? ''))].some((id) => !examined.has(id) && reshapes(id));
  }

  #trace(end: string): Pipeline {
    const nearestAs = (from: Socket | undefined, role: PortRole) =>
      this.#nearest(from, (socket) => this.portAt(socket)?.role === role);
    const nearest = (from: Socket | undefined, ...kinds: Kind[]) =>
      this.#nearest(from, (socket) => this.gives(socket, kinds));
    // A level that is chosen after a solid was made is that of another wall.
    const user = [...upstreamOf(this.graph, end)].find((id) => this.#sheetOf(id));
    const [own, chosen] = [user === undefined ? undefined : this.#sheetOf(user), nearestAs(end, 'level')];
    const isChosenLater = own?.isSolid && chosen && !upstreamOf(this.graph, user ?? end).has(nodeOf(chosen));
    const [start, isSolid] = [user ?? end, own?.isSolid && !isChosenLater];
    const level = own?.level ?? (isSolid ? nearestAs(own?.field, 'level') : chosen);
    const topology = nearest(level, 'range') ?? nearest(start, 'range') ?? nearest(start, 'diagram');
    const diagram = nearest(topology, 'diagram');
    const examined =
      diagram && this.#feeds.get(`${nodeOf(diagram)}.${Object.keys(this.typeOf(nodeOf(diagram))?.inputs ?? {})[0]}`);
    const source = own?.field ?? examined ?? nearest(start, ...FIELD_KINDS);
    // Samples of a spline are not stored, so reading them could mean computing them again. The spline shows the same.
    const unsampled = (socket?: Socket) => this.feedAs(socket && nodeOf(socket), 'sampled') ?? socket;
    const field = unsampled(source);
    const isCut = (id: string) => {
      const cut = this.#sheetOf(id);
      return cut && unsampled(cut.field) === field && (isSolid ? cut.isSolid : level && cut.level === level);
    };
    const slices = [start, ...this.graph.nodes.map(({ id }) => id)]
      .filter(isCut)
      .flatMap((id) => this.outputsOf(id))
      .find((socket) => this.gives(socket, ['slices']));
    const curve = nearestAs(field, 'curve');
    const isUpstream = (one?: Socket, of?: Socket) => upstreamOf(this.graph, nodeOf(of ?? '')).has(nodeOf(one ?? ''));
    // A level may be taken from another pipeline, but its range says nothing of this one.
    const isForeign = field && !isUpstream(field, topology) && !isUpstream(unsampled(examined) ?? topology, field);
    if (topology && (isForeign || this.#isReshaped(field, topology)))
      return { end, field, isSolid, level: isSolid ? undefined : level, slices, curve };
    return { end, field, isSolid, level, topology, slices, curve };
  }
}
