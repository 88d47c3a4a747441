// Puts a node into a pipeline, wired by the kinds and roles of its ports.

import {
  defaultParams,
  isNeeded,
  type NodeType,
  own,
  type Port,
  port as portOf,
  type PortRole,
  type Registry,
  withRole,
} from '../node.ts';
import type { ParamValues } from '../params.ts';
import {
  downstreamOf,
  feedOf,
  type Graph,
  idFor,
  type Link,
  nodeIn,
  nodeOf,
  type Socket,
  splitSocket,
  upstreamOf,
} from './graph.ts';
import { flatten, unfold } from './groups/flatten.ts';
import { exposed, inside, levelAt, nodeAt, outerName, splitPath, withGroup, withLevel } from './groups/inside.ts';
import { restructured } from './groups/restructure.ts';
import { groupOf, typesOf } from './groups/types.ts';
import { portsFit } from './links.ts';

export interface Insertion {
  readonly type: string;
  readonly params?: ParamValues;
  /** The one input, of the node that asks, that it is to feed. Without this it takes over from what feeds it. */
  readonly before?: string;
}

/** The links to make, in the flat graph. The new node's id in them is empty. */
interface Wiring {
  readonly feeds: readonly Link[];
  readonly takeovers: readonly Link[];
  /** A node that is already what was asked for, and takes the new one's place. */
  readonly twin?: string;
}

class Pipelines {
  constructor(
    readonly graph: Graph,
    readonly types: Registry,
  ) {}

  typeOf(id: string): NodeType | undefined {
    return this.types.get(nodeIn(this.graph, id)?.type ?? '');
  }

  /** What feeds the input of a node that has a role. */
  feedAs(id: string, role: PortRole): Socket | undefined {
    return feedOf(this.graph, `${id}.${withRole(this.typeOf(id)?.inputs, role)}`);
  }

  outputsOf(id: string, fitting: Port): Socket[] {
    if (nodeIn(this.graph, id)?.bypass) return [];
    const outputs = Object.entries(this.typeOf(id)?.outputs ?? {});
    return outputs.filter(([, output]) => portsFit(output, fitting)).map(([name]) => `${id}.${name}`);
  }

  /** The nearest output among some nodes that an input can take. Samples of it come first: the range holds for them. */
  sourceFor(input: Port, ids: readonly string[]): Socket | undefined {
    const levels = this.graph.nodes.flatMap(({ id }) => this.feedAs(id, 'level') ?? []);
    // A number may also be there to set a parameter, and is then no c.
    const isChosen = (socket: Socket) =>
      levels.includes(socket) || withRole(this.typeOf(nodeOf(socket))?.outputs, 'level');
    const nearest = ids
      .flatMap((id) => this.outputsOf(id, input))
      .find((socket) => !isLevel(input) || isChosen(socket));
    const sampler = nearest && ids.find((id) => this.feedAs(id, 'sampled') === nearest);
    return (sampler && this.outputsOf(sampler, input).at(0)) || nearest;
  }

  /** The solid that the first of some nodes to have a sheet passes on, unless that goes as a field and a level. */
  solidAmong(ids: readonly string[]): { solid: Socket; level?: Socket } | undefined {
    for (const id of ids) {
      const [made, taken] = [this.outputsOf(id, SOLID).at(0), this.feedAs(id, 'solid')];
      const leaving = this.graph.links.filter(({ from }) => nodeOf(from) === id);
      const isSure = !own(this.typeOf(id)?.outputs ?? {}, splitSocket(made ?? '')[1])?.optional;
      const isFed = taken !== undefined && this.outputsOf(nodeOf(taken), SOLID).includes(taken);
      if (made && (leaving.length > 0 ? leaving.some(({ from }) => from === made) : isSure || isFed))
        return { solid: made };
      if (isFed && !made) return { solid: taken, level: this.feedAs(id, 'level') };
      if (made ?? this.feedAs(id, 'field') ?? withRole(this.typeOf(id)?.outputs, 'level')) break;
    }
    return undefined;
  }

  /** The node, at or after this one, that chooses a level. */
  levelAfter(id: string): string | undefined {
    return [...downstreamOf(this.graph, id)].find((other) => withRole(this.typeOf(other)?.outputs, 'level'));
  }
}

const SOLID = portOf(['solid'], '');
const isLevel = ({ kinds }: Port): boolean => kinds.includes('number');

function takeoversOf(pipelines: Pipelines, type: NodeType, feeds: readonly Link[]): Link[] {
  const { graph } = pipelines;
  const before = new Set(feeds.flatMap(({ from }) => [...upstreamOf(graph, nodeOf(from))]));
  const inputOf = ({ to }: Link) => type.inputs[splitSocket(to)[1]];
  const level = feeds.find((feed) => isLevel(inputOf(feed)))?.from;
  const later = graph.links.filter(({ from, to }) => before.has(nodeOf(from)) && !before.has(nodeOf(to)));
  const taken = new Map<Socket, Socket>();
  for (const [name, output] of Object.entries(type.outputs)) {
    const source = feeds.find((feed) => portsFit(output, inputOf(feed)))?.from;
    for (const { from, to } of source || portsFit(output, SOLID) ? later : []) {
      const [id, port] = splitSocket(to);
      const input = own(pipelines.typeOf(id)?.inputs ?? {}, port);
      // A sheet is its field and its level together, whether the field comes as a spline or as its samples.
      const isOfSheet = level !== undefined && (input?.role === 'field' || input?.role === 'solid');
      const follows = isOfSheet ? pipelines.feedAs(id, 'level') === level : from === source;
      const isDone = pipelines.typeOf(id) === type;
      if (input && follows && !isDone && portsFit(output, input) && !taken.has(to)) taken.set(to, `.${name}`);
    }
  }
  return Array.from(taken, ([to, from]) => ({ from, to }));
}

/** The nodes among which a new one finds its inputs. A field's level may be chosen only after the place that asks. */
function sourcesFor(pipelines: Pipelines, id: string, needsLevel: boolean, fed?: Socket): string[] {
  const start = fed === undefined ? id : nodeOf(fed);
  const own = [...upstreamOf(pipelines.graph, start)];
  const chooser = needsLevel && !pipelines.solidAmong(own) ? pipelines.levelAfter(start) : undefined;
  if (chooser === undefined) return own;
  const all = [...upstreamOf(pipelines.graph, chooser)];
  const isAnother = all.some((other) => !own.includes(other) && (other === id || pipelines.typeOf(other)?.converts));
  const hasLevel = own.some(
    (other) => pipelines.feedAs(other, 'level') ?? withRole(pipelines.typeOf(other)?.outputs, 'level'),
  );
  return fed !== undefined && (isAnother || hasLevel) ? own : all;
}

function wiringOf(pipelines: Pipelines, id: string, type: NodeType, before?: string): Wiring | undefined {
  const { graph } = pipelines;
  const inputs = Object.entries(type.inputs);
  const fed = before === undefined ? undefined : feedOf(graph, `${id}.${before}`);
  const ids = sourcesFor(
    pipelines,
    id,
    inputs.some(([, input]) => isLevel(input)),
    fed,
  );
  const sheet = withRole(type.inputs, 'solid') && pipelines.solidAmong(ids);
  const feeds: Link[] = [];
  for (const [name, input] of inputs) {
    const isWanted = isNeeded(input, () => Boolean(sheet));
    const isSought = isWanted || (!sheet && input.role !== 'solid' && (input.role ?? input.kinds.includes('range')));
    const given = sheet && (input.role === 'solid' || input.role === 'level') && sheet[input.role];
    const from = given || (isSought ? pipelines.sourceFor(input, ids) : undefined);
    if (from) feeds.push({ from, to: `.${name}` });
    else if (isWanted) return undefined;
  }
  // A spline and its samples make the same sheet.
  const unsampled = (socket: Socket | undefined) => pipelines.feedAs(nodeOf(socket ?? ''), 'sampled') ?? socket;
  const twin = graph.nodes.find(
    (node) =>
      node.type === type.type &&
      !node.bypass &&
      feeds.every(({ from, to }) => unsampled(feedOf(graph, node.id + to)) === unsampled(from)),
  )?.id;
  if (before === undefined) return twin ? undefined : { feeds, takeovers: takeoversOf(pipelines, type, feeds) };
  const takeovers = [{ from: `.${Object.keys(type.outputs)[0]}`, to: `${id}.${before}` }];
  return twin ? { feeds: [], takeovers, twin } : { feeds, takeovers };
}

/** The path of the deepest group that holds all of some nodes. */
function commonPath(ids: readonly string[]): string[] {
  const [first = [], ...others] = ids.map((id) => splitPath(id)[0]);
  const parting = first.findIndex((step, i) => others.some((path) => path[i] !== step));
  return parting < 0 ? first : first.slice(0, parting);
}

/** An output inside groups as a socket of the graph around them, for which the groups get outputs if they lack them. */
function ledOut(graph: Graph, socket: Socket): [Graph, Socket] {
  const [path, last] = splitPath(socket);
  let [result, inner] = [graph, last];
  for (let depth = path.length; depth > 0; depth--) {
    const group = groupOf(result, nodeAt(result, path.slice(0, depth).join('/')));
    if (!group) break;
    const [wider, name] = exposed(group, 'outputs', inner);
    [result, inner] = [withGroup(result, wider), `${path[depth - 1]}.${name}`];
  }
  return [result, inner];
}

/** The input of the graph around some groups that feeds one inside them, if it feeds nothing else than `allowed`. */
function ledIn(graph: Graph, socket: Socket, allowed: readonly Socket[]): Socket | undefined {
  const [[id, ...rest], last] = splitPath(socket);
  if (id === undefined) return socket;
  const [group, body] = [groupOf(graph, nodeIn(graph, id)), inside(graph, id)];
  const within = allowed.filter((other) => other.startsWith(`${id}/`)).map((other) => other.slice(id.length + 1));
  const inner = body && ledIn(body, [...rest, last].join('/'), within);
  const name = group && inner && outerName(group, 'inputs', inner);
  const leads = new Set(body && within.map((other) => ledIn(body, other, within)));
  return name && group.inputs[name].every((fed) => leads.has(fed)) ? `${id}.${name}` : undefined;
}

/**
 * The graph with a node inserted into the pipeline through `id`, which may lie inside groups.
 * Undefined when the pipeline has nothing to feed it with, or has such a node already.
 */
export function withInsertion(graph: Graph, registry: Registry, id: string, insertion: Insertion): Graph | undefined {
  const [type, types] = [registry.get(insertion.type), typesOf(graph, registry)];
  const wiring = type && wiringOf(new Pipelines(flatten(graph), types), id, type, insertion.before);
  if (!wiring) return undefined;
  const { feeds, takeovers, twin } = wiring;
  const path = commonPath([twin ?? id, ...feeds.map(({ from }) => from), ...takeovers.map(({ to }) => to)]);
  const local = (socket: Socket) => socket.split('/').slice(path.length).join('/');
  let level = levelAt(graph, path) ?? graph;
  const alike = (output: Socket) => takeovers.filter(({ from }) => from === output).map(({ to }) => local(to));
  const inputs = takeovers.map(({ from, to }) => ledIn(level, local(to), alike(from)));

  // An input that a group keeps to itself can be reached only once that group is unfolded.
  const hidden = takeovers.find((_, i) => inputs[i] === undefined);
  if (hidden) {
    const [outer] = local(hidden.to).split('/');
    const [first, second, ...rest] = local(id).split('/');
    const asking = first === outer ? [...path, unfold(level, outer).ids.get(second), ...rest].join('/') : id;
    const unfolded = restructured(graph, path, (around) => unfold(around, outer).graph);
    return withInsertion(unfolded, registry, asking, insertion);
  }

  const added = twin === undefined ? idFor(level, type.type) : local(twin);
  const links = [
    ...feeds.map(({ from, to }) => ({ from: local(from), to: added + to })),
    ...takeovers.map(({ from }, i) => ({ from: added + from, to: inputs[i] ?? '' })),
  ];
  if (twin === undefined) {
    const { position } = nodeIn(level, nodeOf(local(id)).split('/')[0]) ?? { position: [0, 0] };
    const node = { id: added, type: type.type, params: { ...defaultParams(type), ...insertion.params }, position };
    level = { ...level, nodes: [...level.nodes, node] };
  }
  for (const link of links) {
    const [wider, from] = ledOut(level, link.from);
    level = { ...wider, links: [...wider.links.filter(({ to }) => to !== link.to), { from, to: link.to }] };
  }
  return withLevel(graph, path, level);
}
