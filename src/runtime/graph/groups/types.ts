// A group seen from outside: a type of node like any other.

import { ALL_KINDS } from '../../kinds.ts';
import { defaultParams, isNeeded, type NodeType, optionalPort, own, type Port, type Registry } from '../../node.ts';
import type { Param, ParamValues } from '../../params.ts';
import { type Graph, type GraphNode, type Group, nodeIn, nodeOf, type Socket, splitSocket } from '../graph.ts';

const PREFIX = 'group:';

export const groupType = (id: string): string => PREFIX + id;

/** The group that a node is a use of, if it is one. */
export function groupOf(
  { groups }: Pick<Graph, 'groups'>,
  node: Pick<GraphNode, 'type'> | undefined,
): Group | undefined {
  return groups?.find(({ id }) => groupType(id) === node?.type);
}

/** The parameters of an inner node, as far as the group's own give them. */
export function passedTo<T>(group: Group, id: string, outer: Readonly<Record<string, T>> = {}): Record<string, T> {
  const shown = Object.entries(group.params).filter(([name, at]) => nodeOf(at) === id && Object.hasOwn(outer, name));
  return Object.fromEntries(shown.map(([name, at]) => [splitSocket(at)[1], outer[name]]));
}

/** For the port of an inner node whose type is unknown. */
const UNKNOWN = optionalPort(ALL_KINDS, '');

function declare(group: Group, typeOf: (node: GraphNode | undefined) => NodeType | undefined): NodeType {
  const portAt = (socket: Socket, side: 'inputs' | 'outputs'): Port => {
    const [id, name] = splitSocket(socket);
    return own(typeOf(nodeIn(group, id))?.[side] ?? {}, name) ?? UNKNOWN;
  };
  const inputs = Object.entries(group.inputs).map(([name, sockets]): [string, Port] => {
    const [first, ...others] = sockets.map((socket) => portAt(socket, 'inputs'));
    const kinds = first.kinds.filter((kind) => others.every((other) => other.kinds.includes(kind)));
    const optional = ![first, ...others].some((port) => isNeeded(port, () => false));
    return [name, { ...first, kinds, optional, unless: undefined }];
  });
  const params = Object.entries(group.params).flatMap(([name, at]) => {
    const [id, inner] = splitSocket(at);
    const node = nodeIn(group, id);
    const type = typeOf(node);
    const declared = own(type?.params ?? {}, inner);
    if (!node || !type || !declared) return [];
    const values = { ...defaultParams(type), ...node.params };
    const when = (outer: ParamValues) => declared.when?.({ ...values, ...passedTo(group, id, outer) }) ?? true;
    return {
      name,
      owner: node.title || type.title,
      declared: { ...declared, default: values[inner], when, advanced: false } as Param,
    };
  });
  const labelled = params.map(({ name, owner, declared }): [string, Param] => {
    const isShared = params.some((other) => other.name !== name && other.declared.label === declared.label);
    return [name, isShared ? { ...declared, label: `${owner} ${declared.label}` } : declared];
  });
  return {
    type: groupType(group.id),
    version: 1,
    title: group.title || 'Group',
    category: 'Group',
    help:
      group.help ??
      `A group of ${group.nodes.map((node) => node.title || (typeOf(node)?.title ?? node.type)).join(', ')}.`,
    inputs: Object.fromEntries(inputs),
    outputs: Object.fromEntries(
      Object.entries(group.outputs).map(([name, socket]) => [
        name,
        { ...portAt(socket, 'outputs'), isSuperseded: undefined },
      ]),
    ),
    params: Object.fromEntries(labelled),
    run() {
      throw new Error('A group runs as its nodes. Expand the graph first.');
    },
  };
}

const known = new WeakMap<readonly Group[], { registry: Registry; types: Registry }>();

/** The types of a registry, and those of a graph's groups. */
export function typesOf({ groups }: Pick<Graph, 'groups'>, registry: Registry): Registry {
  if (!groups?.length) return registry;
  const last = known.get(groups);
  if (last && (last.registry === registry || last.types === registry)) return last.types;
  const types = new Map([...registry].filter(([name]) => !name.startsWith(PREFIX)));
  const typeOf = (node: Pick<GraphNode, 'type'> | undefined): NodeType | undefined => {
    const group = groupOf({ groups }, node);
    if (group && !types.has(groupType(group.id))) types.set(groupType(group.id), declare(group, typeOf));
    return types.get(node?.type ?? '');
  };
  for (const { id } of groups) typeOf({ type: groupType(id) });
  known.set(groups, { registry, types });
  return types;
}
