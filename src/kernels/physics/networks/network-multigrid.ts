// The equations of a network, with a multigrid cycle over its coarser copies as their preconditioner.

import type { System } from '../solver/system.ts';
import { Vectors } from '../solver/vectors.ts';
import type { Slabs, Workspace } from '../solver/workspace.ts';
import { halve, layersOf, type Widths } from './halving.ts';
import { Visit } from './layout.ts';
import kernels from './network.generated.ts';
import { addressesOf, coarsenNetwork, inversesOf, type Network, NODES_A_CHUNK } from './network.ts';

/** A level with fewer nodes is not worth the calls of two visits, and is not overcorrected either. */
const LEAST_NODES_TWICE = 100;
/**
 * Steps between coarse nodes have twice the energy of the slope they stand for, so a coarse correction is half what it
 * should be. Any factor under 2 keeps a cycle that visits each level twice positive.
 */
const OVERCORRECTION = 1.8;

export class NetworkMultigrid implements System {
  readonly vectors: Vectors;
  /** Of the diagonal. */
  readonly inverses: Float32Array;
  readonly #space: Workspace;
  readonly #slabs: Slabs;
  readonly #arrays: readonly [starts: number, targets: number, weights: number, grounds: number, inverses: number];
  readonly #coarse?: {
    readonly level: NetworkMultigrid;
    readonly parents: Int32Array;
    readonly b: number;
    readonly x: number;
  };

  constructor(space: Workspace, network: Network, widths: Widths, isWide: boolean) {
    const { cells, targets } = network;
    this.vectors = new Vectors(space, cells.length, isWide);
    this.inverses = inversesOf(space, network);
    this.#space = space;
    this.#slabs = space.slabsOf(layersOf(cells, widths), NODES_A_CHUNK / 2);
    this.#arrays = [...addressesOf(network), this.inverses.byteOffset];
    const halving = targets.length > 0 && halve(widths);
    if (!halving) return;
    const { parents, ...coarse } = coarsenNetwork(space, network, halving);
    const level = new NetworkMultigrid(space, coarse, halving.widths, isWide);
    this.#coarse = { level, parents, b: level.vectors.create(), x: level.vectors.create() };
  }

  residual(b: number, x: number, out: number): void {
    this.#visit(Visit.Store, b, x, out);
  }

  precondition(b: number, x: number): void {
    this.vectors.combine(x);
    this.improve(b, x);
  }

  /** One cycle, from the x that is given. */
  improve(b: number, x: number): void {
    this.#visit(Visit.Forward, b, x);
    if (!this.#coarse) return;
    const { level, parents, ...coarse } = this.#coarse;
    level.vectors.combine(coarse.b);
    this.#visit(Visit.Restrict, b, x, coarse.b);
    level.precondition(coarse.b, coarse.x);
    const isTwice = level.inverses.length >= LEAST_NODES_TWICE && level.#coarse;
    if (isTwice) level.improve(coarse.b, coarse.x);
    this.#space.overItems(
      kernels,
      'addParents',
      [4 * NODES_A_CHUNK, parents.length],
      [Number(this.vectors.isWide), parents.byteOffset, isTwice ? OVERCORRECTION : 1, coarse.x, x],
    );
    this.#visit(Visit.Backward, b, x);
  }

  #visit(action: number, b: number, x: number, out = 0): void {
    this.#space.overSlabs(
      kernels,
      'visitSlab',
      this.#slabs,
      [Number(this.vectors.isWide), action, ...this.#arrays, this.#coarse?.parents.byteOffset ?? 0, b, x, out],
      action === Visit.Backward,
    );
  }
}
