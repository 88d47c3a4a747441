// Networks of conductances on a grid, and their coarser copies. All their arrays lie in an arena.

import { accumulated, type Workspace } from '../solver/workspace.ts';
import { type Halving, layersOf, parentCells } from './halving.ts';
import kernels from './network-coarsening.generated.ts';

export const NODES_A_CHUNK = 8192;

export interface Network {
  /** The index of each node's cell. They are in the order of their layers. */
  readonly cells: Int32Array;
  /**
   * Where each node's links start. Without it a node has six, toward −x, +x, −y and so on, and there is a weight for each
   * axis and not for each link. A link that leads nowhere leads to its own node.
   */
  readonly starts?: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float32Array;
  /** Each node's conductance to a value of 0. */
  readonly grounds: Float32Array;
}

export function addressesOf({ starts, targets, weights, grounds }: Network): [number, number, number, number] {
  return [starts?.byteOffset ?? 0, targets.byteOffset, weights.byteOffset, grounds.byteOffset];
}

export function inversesOf(space: Workspace, network: Network): Float32Array {
  const inverses = space.floats(network.cells.length);
  space.overItems(kernels, 'invertDiagonal', [NODES_A_CHUNK, inverses.length], [...addressesOf(network), inverses]);
  return inverses;
}

/**
 * A coarse node for each piece of the network in each coarse cell, so that two channels that pass through one cell stay
 * two. Its conductances are the sums of the fine ones.
 */
export function coarsenNetwork(space: Workspace, fine: Network, halving: Halving): Network & { parents: Int32Array } {
  const [starts, targets, weights, grounds] = addressesOf(fine);
  const depth = halving.widths[2].length;
  return space.keeping(() => {
    const [parents, sets] = [space.integers(fine.cells.length), space.integers(fine.cells.length)];
    const homes = parentCells(space, fine.cells, halving);
    const layers = space.put(layersOf(homes, halving.widths));
    const [firsts, room, firstLinks] = [0, 1, 2].map(() => space.integers(depth + 1));
    space.overLayers(kernels, 'joinLayer', depth, [layers, starts, targets, homes, sets, firsts, room]);
    const count = accumulated(firsts);
    const [cells, lasts, coarseGrounds] = [space.integers(count), space.integers(count), space.floats(count)];
    space.overLayers(kernels, 'numberLayer', depth, [layers, firsts, homes, sets, parents, cells, lasts]);

    const [pairs, coarseStarts] = [space.arena.allocate(8 * accumulated(room)), space.integers(count + 1)];
    const ends = coarseStarts.subarray(1);
    space.overLayers(kernels, 'linkLayer', depth, [
      firsts,
      room,
      starts,
      targets,
      weights,
      grounds,
      parents,
      lasts,
      sets,
      pairs,
      coarseGrounds,
      ends,
      firstLinks,
    ]);
    const links = accumulated(firstLinks);
    const packed = { targets: space.integers(links), weights: space.floats(links) };
    space.overLayers(kernels, 'packLayer', depth, [
      firsts,
      room,
      firstLinks,
      pairs,
      ends,
      packed.targets,
      packed.weights,
    ]);
    return { parents, cells, starts: coarseStarts, grounds: coarseGrounds, ...packed };
  });
}
