import {
  feedOf,
  type Graph,
  type Group,
  paramOfPort,
  paramSocket,
  referencesOf,
  type Socket,
  splitSocket,
  withReferences,
} from '../graph.ts';
import { type Exposure, nodeAt, withGroup } from './inside.ts';
import { groupOf } from './types.ts';

/** Ends of links that stand for a group's outside. No node can have such an id. */
const [IN, OUT, PARAM] = ['$in', '$out', '$param'];

/** A pinned output or a compared node, split after the use of a group that it lies in, if it lies in one. */
function splitAtUse(graph: Graph, group: Group, reference: string): [use: string, within: string] {
  const steps = reference.split('/');
  const depth = steps
    .slice(0, -1)
    .findIndex((_, i) => groupOf(graph, nodeAt(graph, steps.slice(0, i + 1).join('/'))) === group);
  return depth < 0 ? ['', ''] : [steps.slice(0, depth + 1).join('/'), steps.slice(depth + 1).join('/')];
}

/**
 * Folds or unfolds nodes at any level. In a group, its ports and parameters are given to the edit as links to the
 * outside, so they follow the nodes as links do. So does what is pinned or compared inside it.
 */
export function restructured(graph: Graph, path: readonly string[], edit: (level: Graph) => Graph): Graph {
  const group = path.length > 0 ? groupOf(graph, nodeAt(graph, path.join('/'))) : undefined;
  if (!group) return edit(graph);
  const outside = [
    ...Object.entries(group.inputs).flatMap(([name, sockets]) => sockets.map((to) => ({ from: `${IN}.${name}`, to }))),
    ...Object.entries(group.outputs).map(([name, from]) => ({ from, to: `${OUT}.${name}` })),
    ...Object.entries(group.params).map(([name, at]) => ({
      from: `${PARAM}.${name}`,
      to: paramSocket(...splitSocket(at)),
    })),
  ];
  const within = (reference: string) => splitAtUse(graph, group, reference)[1];
  const followed = (reference: string, moved: string) =>
    moved ? `${splitAtUse(graph, group, reference)[0]}/${moved}` : reference;
  const { nodes, links, notes, frames, groups, ...moved } = edit({
    ...withReferences(graph, within),
    frames: undefined,
    ...group,
    links: [...group.links, ...outside],
  });
  const fedBy = (from: Socket) => links.filter((link) => link.from === from).map(({ to }) => to);
  const each = <T>(side: Exposure, find: (name: string) => T) =>
    Object.fromEntries(Object.keys(group[side]).map((name) => [name, find(name)]));
  return withGroup(
    { ...withReferences(graph, (reference, i) => followed(reference, referencesOf(moved)[i])), groups },
    {
      ...group,
      nodes,
      notes,
      frames,
      links: links.filter(({ from, to }) => !from.startsWith('$') && !to.startsWith('$')),
      inputs: each('inputs', (name) => fedBy(`${IN}.${name}`)),
      outputs: each('outputs', (name) => feedOf({ links }, `${OUT}.${name}`) ?? ''),
      params: each('params', (name) => {
        const [id, port] = splitSocket(fedBy(`${PARAM}.${name}`)[0] ?? '');
        return `${id}.${paramOfPort(port)}`;
      }),
    },
  );
}
