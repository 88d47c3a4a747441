import { InputError } from '../../kernels/support/errors.ts';
import {
  downstreamOf,
  feedOf,
  filterEntries,
  freshId,
  type Graph,
  type Group,
  idFor,
  type Link,
  nodeIn,
  nodeOf,
  paramOfPort,
  paramSocket,
  type Socket,
  splitSocket,
  varying,
  withReferences,
} from '../../runtime/graph/graph.ts';
import { exposed, type Exposure, nodeAt, outerName, withGroup } from '../../runtime/graph/groups/inside.ts';
import { pruned } from '../../runtime/graph/groups/prune.ts';
import { groupOf, groupType, typesOf } from '../../runtime/graph/groups/types.ts';
import { isNeeded, own, paramsOf, type Registry } from '../../runtime/node.ts';
import { type ParamValue, sameValue } from '../../runtime/params.ts';
import { extract } from './copying.ts';
import { portNames } from './geometry.ts';
import { type Grown, paramsInUse, remove } from './nodes.ts';

/**
 * Folds nodes and notes into a group. Its ports are the links that cross its edge, the inputs still to be linked, and the
 * outputs of its last nodes. Its parameters are those that were set, compared or linked.
 */
export function fold(graph: Graph, registry: Registry, chosen: ReadonlySet<string>, title: string): Grown {
  const [part, types] = [extract(graph, chosen), typesOf(graph, registry)];
  const isIn = (socket: Socket) => nodeIn(part, nodeOf(socket).split('/')[0]) !== undefined;
  const leaving = graph.links.filter(({ from, to }) => isIn(from) && !isIn(to));
  const between = leaving.find(({ to }) => [...downstreamOf(graph, nodeOf(to))].some(isIn));
  if (between) {
    throw new InputError(
      `${nodeOf(between.to)} lies between the selected nodes, so the group would feed itself. Select it too.`,
    );
  }
  const base =
    title
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 40) ?? 'group';
  const folded = new Set([...part.nodes, ...part.notes, ...(part.frames ?? [])].map((item) => item.id));
  const rest = remove(graph, folded);
  const id = idFor(rest, base);
  const { nodes, links, notes, frames } = part;
  let group: Group = {
    id: freshId(base, graph.groups ?? []),
    title,
    inputs: {},
    outputs: {},
    params: {},
    nodes: nodes.map((node) => varying(node)),
    links,
    notes,
    frames,
  };
  const expose = (side: Exposure, inner: string): string => {
    const [wider, name] = exposed(group, side, inner);
    group = wider;
    return name;
  };

  const [params, vary]: [Record<string, ParamValue>, Record<string, readonly ParamValue[]>] = [{}, {}];
  const crossing: Link[] = [];
  for (const node of nodes) {
    const [type, values] = [types.get(node.type), paramsOf(types, node)];
    for (const name of portNames(graph, types, node, 'inputs')) {
      const [to, from] = [`${node.id}.${name}`, feedOf(graph, `${node.id}.${name}`)];
      const isSpare =
        type && !isNeeded(type.inputs[name], (other) => feedOf(graph, `${node.id}.${other}`) !== undefined);
      if (from === undefined ? isSpare : isIn(from)) continue;
      const shared = crossing.find((link) => link.from === from && !paramOfPort(splitSocket(link.to)[1]));
      const outer = shared ? splitSocket(shared.to)[1] : expose('inputs', to);
      if (shared) group = { ...group, inputs: { ...group.inputs, [outer]: [...group.inputs[outer], to] } };
      else if (from) crossing.push({ from, to: `${id}.${outer}` });
    }
    for (const [name, declared] of Object.entries(type?.params ?? {})) {
      const [from, list] = [feedOf(graph, paramSocket(node.id, name)), own(node.vary ?? {}, name)];
      const isSet = !sameValue(values[name], declared.default) && new Map(paramsInUse(types, node)).has(name);
      if (from === undefined ? !list && !isSet : isIn(from)) continue;
      const outer = expose('params', `${node.id}.${name}`);
      params[outer] = values[name];
      if (list) vary[outer] = list;
      if (from) crossing.push({ from, to: paramSocket(id, outer) });
    }
    const isLast = !graph.links.some(({ from }) => nodeOf(from) === node.id);
    for (const name of isLast ? portNames(graph, types, node, 'outputs') : []) expose('outputs', `${node.id}.${name}`);
  }
  for (const { from, to } of leaving) crossing.push({ from: `${id}.${expose('outputs', from)}`, to });

  const within = (socket: Socket) => (isIn(socket) ? `${id}/${socket}` : socket);
  const node = varying({ id, type: groupType(group.id), params, position: nodes[0].position }, vary);
  const around = rest.frames?.find(({ items }) => items.includes(nodes[0].id));
  const result = {
    ...withReferences(rest, within),
    nodes: rest.nodes.toSpliced(graph.nodes.indexOf(nodes[0]), 0, node),
    links: [...rest.links, ...crossing],
    frames: rest.frames?.map((frame) => ({
      ...frame,
      items: [...frame.items.filter((item) => !folded.has(item)), ...(frame === around ? [id] : [])],
    })),
    groups: [...(graph.groups ?? []), group],
  };
  return { graph: result, ids: [id] };
}

/** Puts an inner port or parameter on the outside of a node's group, or takes it off. A parameter keeps this node's value. */
export function toggleExposure(graph: Graph, id: string, side: Exposure, inner: string): Graph {
  const node = nodeAt(graph, id);
  const group = groupOf(graph, node);
  if (!node || !group) return graph;
  const name = outerName(group, side, inner);
  if (name === undefined) {
    const place = ([, at]: [string, unknown]) => group.nodes.findIndex((other) => other.id === nodeOf(String(at)));
    const entries = Object.entries<unknown>(exposed(group, side, inner)[0][side]).sort((a, b) => place(a) - place(b));
    return withGroup(graph, { ...group, [side]: Object.fromEntries(entries) });
  }
  const [owner, param] = splitSocket(inner);
  const isKept = side === 'params' && Object.hasOwn(node.params, name);
  const nodes = group.nodes.map((other) =>
    isKept && other.id === owner ? { ...other, params: { ...other.params, [param]: node.params[name] } } : other,
  );
  return pruned(
    withGroup(graph, { ...group, nodes, [side]: filterEntries<unknown>(group[side], (other) => other !== name) }),
  );
}
