// Networks of conductances on a grid, and their coarser copies. All their arrays lie in an arena.
import { DisjointSets } from '../../survey/disjoint-sets.ts';
import { grouped, type Halving, parentCells } from './halving.ts';
import type { Workspace } from './workspace.ts';

export interface Network {
  /** The index of each node's cell. They are in the order of their layers. This alone is not in the arena. */
  readonly cells: Int32Array;
  /**
   * Where each node's links start. Without it a node has six, toward −x, +x, −y and so on, each to itself if it leads
   * nowhere, and there is a weight for each axis and not for each link.
   */
  readonly starts: Int32Array | null;
  readonly targets: Int32Array;
  readonly weights: Float32Array;
  /** Each node's conductance to a value of 0. */
  readonly grounds: Float32Array;
}

/** One over the sum of each node's conductances, or 0 for a node that has none. */
export function inversesOf(space: Workspace, { starts, targets, weights, grounds }: Network): Float32Array {
  const inverses = space.floats(grounds.length);
  for (let node = 0; node < grounds.length; node++) {
    let sum = grounds[node];
    const first = starts ? starts[node] : 6 * node;
    for (let link = first, end = starts ? starts[node + 1] : first + 6; link < end; link++)
      if (targets[link] !== node) sum += weights[starts ? link : (link - first) >> 1];
    inverses[node] = sum > 0 ? 1 / sum : 0;
  }
  return inverses;
}

/** A coarse node for each piece of the network in each coarse cell: two channels that pass through one cell stay two. */
function mergeNodes(space: Workspace, { cells, starts, targets }: Network, halving: Halving) {
  const homes = parentCells(cells, halving);
  const pieces = new DisjointSets(cells.length);
  let outward = 0;
  for (let node = 0; node < cells.length; node++) {
    if ((node & 0xffff) === 0) space.pulse();
    for (let link = starts ? starts[node] : 6 * node, end = starts ? starts[node + 1] : link + 6; link < end; link++) {
      const target = targets[link];
      if (target >= node) continue;
      if (homes[target] === homes[node]) pieces.join(node, target);
      else outward += 2;
    }
  }
  const parents = space.integers(cells.length);
  let count = 0;
  for (let node = 0; node < cells.length; node++) {
    const root = pieces.rootOf(node);
    parents[node] = root === node ? count : parents[root];
    if (root === node) homes[count++] = homes[node];
  }
  return { parents, cells: homes.slice(0, count), outward };
}

/** Its conductances are the sums of the fine ones between its nodes. */
export function coarsenNetwork(
  space: Workspace,
  fine: Network,
  halving: Halving,
): { coarse: Network; parents: Int32Array } {
  const { parents, cells, outward } = mergeNodes(space, fine, halving);
  const { starts: firsts, members } = grouped(parents, cells.length);
  const [starts, grounds] = [space.integers(cells.length + 1), space.floats(cells.length)];
  const [targets, weights] = [new Int32Array(outward), new Float32Array(outward)];
  const lastLinkTo = new Int32Array(cells.length).fill(-1);
  let links = 0;
  for (let parent = 0; parent < cells.length; parent++) {
    if ((parent & 0x3fff) === 0) space.pulse();
    const own = links;
    for (let i = firsts[parent]; i < firsts[parent + 1]; i++) {
      const node = members[i];
      const first = fine.starts ? fine.starts[node] : 6 * node;
      grounds[parent] += fine.grounds[node];
      for (let link = first, end = fine.starts ? fine.starts[node + 1] : first + 6; link < end; link++) {
        const target = parents[fine.targets[link]];
        if (target === parent) continue;
        if (lastLinkTo[target] < own) targets[(lastLinkTo[target] = links++)] = target;
        weights[lastLinkTo[target]] += fine.weights[fine.starts ? link : (link - first) >> 1];
      }
    }
    starts[parent + 1] = links;
  }
  const coarse = { cells, starts, grounds, targets: space.integers(links), weights: space.floats(links) };
  coarse.targets.set(targets.subarray(0, links));
  coarse.weights.set(weights.subarray(0, links));
  return { coarse, parents };
}
