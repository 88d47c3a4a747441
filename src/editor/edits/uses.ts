// What an edit of a group means for its uses, and for what is linked to them.

import { InputError } from '../../kernels/support/errors.ts';
import { listed } from '../../kernels/support/text.ts';
import {
  type Drawing,
  feedOf,
  type Graph,
  type GraphNode,
  type Group,
  nodeIn,
  nodeOf,
  paramSocket,
  type Socket,
  upstreamOf,
} from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import {
  type Exposure,
  levelAt,
  nodeAt,
  outerName,
  usesOf,
  withGroup,
  withLevel,
} from '../../runtime/graph/groups/inside.ts';
import { groupOf, groupType, typesOf } from '../../runtime/graph/groups/types.ts';
import { portsFit } from '../../runtime/graph/links.ts';
import { isNeeded, own, paramsOf, type Port, type Registry, rivalOf, titleOf } from '../../runtime/node.ts';
import { sameValue } from '../../runtime/params.ts';
import { portOf } from './wiring.ts';

const alternativesOf = (registry: Registry, { type }: GraphNode) => registry.get(type)?.alternatives ?? [];

/** Uses share a title, so one that has none of its own goes by its id too. */
export function nameOf(graph: Graph, registry: Registry, node: GraphNode): string {
  const title = titleOf(typesOf(graph, registry), node);
  return !node.title && usesOf(graph, node) > 1 ? `${title} (${node.id})` : title;
}

/** Whether an edit gives a value or a list to one of several parameters that exclude each other. */
function choosesAlternative(before: Graph, after: Graph, registry: Registry): boolean {
  const flat = flatten(before);
  return flatten(after).nodes.some((node) => {
    const was = nodeIn(flat, node.id) ?? node;
    const settingOf = ({ params, vary }: GraphNode, name: string) => vary?.[name] ?? params[name] ?? null;
    return alternativesOf(registry, node).some(
      (name) => settingOf(node, name) !== null && !sameValue(settingOf(node, name), settingOf(was, name)),
    );
  });
}

/** Refuses an edit that leaves a node in some use with two parameters that exclude each other. */
function checkAlternatives(before: Graph, after: Graph, registry: Registry): void {
  const chosen = (flat: Graph, node: GraphNode) =>
    alternativesOf(registry, node).filter(
      (name) => (node.params[name] ?? null) !== null || feedOf(flat, paramSocket(node.id, name)),
    );
  const [old, flat] = [flatten(before), flatten(after)];
  for (const node of flat.nodes) {
    const [names, was, use] = [chosen(flat, node), nodeIn(old, node.id), nodeIn(after, node.id.split('/')[0])];
    if (names.length < 2 || !was || !use || chosen(old, was).length > 1) continue;
    const labels = names.map((name) => registry.get(node.type)?.params[name].label ?? name);
    throw new InputError(
      `${nameOf(after, registry, use)} would then have ${listed(labels, 'and')}, which exclude each other. Empty its own value first, or tick the parameter and link it from outside the group.`,
    );
  }
}

/** A group's input that has had a node put in front of it moves on to that node's free input. */
function withInputsMoved(graph: Graph, registry: Registry, group: Group): Graph {
  const [body, types] = [{ ...graph, nodes: group.nodes, links: group.links }, typesOf(graph, registry)];
  const taken = new Set(Object.values(group.inputs).flat());
  const freeInputs = (id: string): [Socket, Port][] => {
    const inputs = types.get(nodeIn(group, id)?.type ?? '')?.inputs ?? {};
    const isFed = (name: string) => taken.has(`${id}.${name}`) || feedOf(group, `${id}.${name}`) !== undefined;
    return Object.entries(inputs).flatMap(([name, input]) => {
      const rival = rivalOf(inputs, name);
      const isWanted = rival ? !isFed(rival) : isNeeded(input, isFed);
      return isWanted && !isFed(name) ? [[`${id}.${name}`, input]] : [];
    });
  };
  const moved = (socket: Socket): Socket => {
    const [from, port] = [feedOf(group, socket), portOf(body, registry, { socket, side: 'inputs' })];
    if (from === undefined || !port) return socket;
    const free = [...upstreamOf(body, nodeOf(from))]
      .flatMap(freeInputs)
      .find(([, input]) => portsFit(port, input))?.[0];
    if (free) taken.add(free);
    return free ?? socket;
  };
  const inputs = Object.entries(group.inputs).map(([name, sockets]) => [name, sockets.map(moved)] as const);
  return withGroup(graph, { ...group, inputs: Object.fromEntries(inputs) });
}

/** The graph after an edit of what the canvas shows, which may be the inside of one use of a group. */
export function withEditedLevel(graph: Graph, registry: Registry, path: readonly string[], level: Graph): Graph {
  const before = levelAt(graph, path);
  if (path.length === 0 || !before) return withLevel(graph, path, level);
  // Were it shared, it would come on top of another use's own choice.
  const edited = withLevel(graph, path, level, choosesAlternative(before, level, registry));
  checkAlternatives(graph, edited, registry);
  const group = groupOf(edited, nodeAt(edited, path.join('/')));
  return group ? withInputsMoved(edited, registry, group) : edited;
}

/** Why an inner port or parameter must stay on the outside of a node's group: what some use would lose. */
export function objectionTo(
  graph: Graph,
  registry: Registry,
  id: string,
  side: Exposure,
  inner: string,
): string | undefined {
  const [node, types] = [nodeAt(graph, id), typesOf(graph, registry)];
  const group = groupOf(graph, node);
  const name = group && outerName(group, side, inner);
  if (!node || !group || name === undefined) return undefined;
  const objectionIn = (drawing: Graph | Group, use: GraphNode): string | undefined => {
    const [who, at] = [nameOf(graph, registry, use), `${use.id}.${name}`];
    const socket = side === 'params' ? paramSocket(use.id, name) : at;
    if (drawing.links.some((link) => link[side === 'outputs' ? 'from' : 'to'] === socket))
      return `It is linked on ${who}. Remove that link first.`;
    if ('id' in drawing && outerName(drawing, side, at) !== undefined)
      return `The group ${drawing.title} shows it too. Untick it there first.`;
    if (side !== 'params') return undefined;
    if (own(use.vary ?? {}, name)) return `It is compared on ${who}. Keep one value first.`;
    if (sameValue(paramsOf(types, use)[name], paramsOf(types, node)[name])) return undefined;
    return `${who} has another value for it. Give all uses the same value first.`;
  };
  return [graph, ...(graph.groups ?? [])]
    .flatMap((drawing) =>
      drawing.nodes.filter(({ type }) => type === groupType(group.id)).map((use) => objectionIn(drawing, use)),
    )
    .find(Boolean);
}

/** In words, the links, lists and values that uses lost when a graph was pruned of what their groups no longer have. */
export function lossesIn(whole: Graph, pruned: Graph, registry: Registry): string[] {
  const lost = (before: Drawing | undefined, after: Drawing): string[] => {
    if (!before) return [];
    const named = (socket: Socket) => {
      const node = nodeIn(after, nodeOf(socket));
      return node && nameOf(pruned, registry, node);
    };
    const links = before.links
      .filter(({ from, to }) => feedOf(after, to) === undefined && named(from) && named(to))
      .map(({ from, to }) => `the link from ${named(from)} to ${named(to)}`);
    const settings = before.nodes.flatMap((node) =>
      Object.keys(node.params).flatMap((name) => {
        if (Object.hasOwn((nodeIn(after, node.id) ?? node).params, name)) return [];
        if (own(node.vary ?? {}, name)) return `a list of values on ${named(node.id)}`;
        // The parameters of a deleted node have no label, and are no surprise.
        const label = own(typesOf(whole, registry).get(node.type)?.params ?? {}, name)?.label;
        return label && usesOf(whole, node) > 1 ? `${label} of ${named(node.id)}` : [];
      }),
    );
    return [...links, ...settings];
  };
  const inGroups = (pruned.groups ?? []).flatMap((group) =>
    lost(
      whole.groups?.find(({ id }) => id === group.id),
      group,
    ),
  );
  return whole.groups?.length ? [...new Set([...lost(whole, pruned), ...inGroups])] : [];
}
