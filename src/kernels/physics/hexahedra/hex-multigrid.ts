// The equations of a mesh of equal hexahedra, never assembled, with a Galerkin multigrid cycle as their preconditioner.

import { halve, layersOf, type Widths } from '../networks/halving.ts';
import type { System } from '../solver/system.ts';
import { Vectors } from '../solver/vectors.ts';
import type { Slabs, Workspace } from '../solver/workspace.ts';
import { modeFactors } from './element.ts';
import { type Coarsening, coarsenMesh } from './hex-coarsening.ts';
import levels from './hex-levels.generated.ts';
import type { HexMesh } from './hex-mesh.ts';
import kernels from './hexahedra.generated.ts';
import { SCRATCH_BYTES } from './scratch.ts';

const [ELEMENTS_A_SLAB, NODES_A_CHUNK, KINDS_A_CHUNK] = [128, 4096, 32];

/** Whether a freedom is held, in a lane, at a node on some faces of the sample. */
export type Holds = (faces: number, freedom: number, lane: number) => boolean;

interface Level {
  readonly mesh: HexMesh;
  readonly slabs: Slabs;
  readonly kinds: Int32Array;
  readonly matrices: number;
  /** A diagonal matrix that is no less than the level's own. */
  readonly bounds: number;
  readonly vectors: Vectors;
  readonly coarse?: {
    readonly level: Level;
    readonly relation: Coarsening;
    /** Of the fine elements, by coarse layers. */
    readonly slabs: Slabs;
    /** Its b, x and residual. */
    readonly work: readonly [number, number, number];
  };
}

/** A small level is still shared among threads, and a large one is not cut finer than they need. */
const slabGrain = ({ cells }: HexMesh): number => Math.max(ELEMENTS_A_SLAB, Math.min(2048, cells.length / 32));

/** Jacobi steps with these weights damp all but the least eigenvalues in (0, 1], as Chebyshev's polynomial does. */
function chebyshevWeights(degree: number, from: number): number[] {
  return Array.from(
    { length: degree },
    (_, i) => 2 / (1 + from + (1 - from) * Math.cos((Math.PI * (i + 0.5)) / degree)),
  );
}

/** A level is visited twice for each visit of the one above, unless it is too small to be worth the calls. */
const LEAST_NODES_TWICE = 200;
/** For the two finest levels, and for the others, which cost little. */
const FINE_STEPS = chebyshevWeights(2, 0.1);
const DEEP_STEPS = chebyshevWeights(3, 0.05);

export class HexMultigrid implements System {
  readonly vectors: Vectors;
  readonly #space: Workspace;
  readonly #freedoms: number;
  readonly #scratch: number;
  readonly #free: number;
  readonly #modeFactors: number;
  readonly #finest: Level;

  constructor(space: Workspace, mesh: HexMesh, widths: Widths, matrix: Float64Array, holds: Holds) {
    const { arena } = space;
    const freedoms = Math.sqrt(matrix.length) / 8;
    this.#space = space;
    this.#freedoms = freedoms;
    this.#scratch = arena.allocate(SCRATCH_BYTES * arena.seats);
    this.#free = arena.put(
      new Int32Array(64 * freedoms * 4).map((_, i) =>
        holds(Math.floor(i / 4 / freedoms), (i >> 2) % freedoms, i & 3) ? 0 : -1,
      ),
    );
    this.#modeFactors = freedoms === 3 ? arena.put(modeFactors(matrix)) : 0;
    this.#finest = this.#levelOf(
      mesh,
      widths,
      space.integers(mesh.cells.length),
      arena.put(Float32Array.from(matrix)),
      1,
    );
    this.vectors = this.#finest.vectors;
  }

  residual(b: number, x: number, out: number): void {
    this.vectors.combine(out, [1, b]);
    this.#pull(this.#finest, x, out);
  }

  precondition(b: number, x: number, spare: number): void {
    this.#cycle(this.#finest, [b, x, spare], 0, true);
  }

  /** out = −Σ forces, where each element takes the set of `forces` that its byte of `choices` names. */
  load(choices: number, forces: number, out: number): void {
    const { slabs, mesh } = this.#finest;
    this.vectors.combine(out);
    this.#space.overSlabs(kernels, 'loadElements', slabs, [this.#freedoms, mesh.corners, choices, forces, out]);
  }

  #levelOf(mesh: HexMesh, widths: Widths, kinds: Int32Array, matrices: number, kindCount: number): Level {
    const [space, freedoms, scratch] = [this.#space, this.#freedoms, this.#scratch];
    const [entries, size] = [freedoms * mesh.faces.length, 8 * freedoms];
    const slabs = space.slabsOf(layersOf(mesh.cells, widths), slabGrain(mesh));
    const bounds = space.zeros(4 * entries);
    space.arena.scope((arena) => {
      const diagonals = arena.allocate(4 * size * kindCount);
      space.overItems(levels, 'boundMatrices', [KINDS_A_CHUNK, kindCount], [size, matrices, scratch, diagonals]);
      space.overSlabs(levels, 'boundNodes', slabs, [freedoms, mesh.corners, kinds, diagonals, bounds]);
    });
    const own = { mesh, slabs, kinds, matrices, bounds, vectors: new Vectors(space, entries, true) };
    const halving = halve(widths);
    if (!halving) return own;

    const relation = coarsenMesh(space, mesh, kinds, widths, halving);
    const { models, siblings, places, shares } = relation;
    const merged = space.arena.allocate(4 * size * size * models.length);
    space.overItems(
      levels,
      'mergeMatrices',
      [KINDS_A_CHUNK, models.length],
      [size, models, siblings, kinds, places, shares, matrices, scratch, merged],
    );
    const level = this.#levelOf(relation, halving.widths, relation.kinds, merged, models.length);
    const work = [level.vectors.create(), level.vectors.create(), level.vectors.create()] as const;
    return { ...own, coarse: { level, relation, slabs: space.slabsOf(relation.layers, 4 * slabGrain(mesh)), work } };
  }

  /** out −= A x. */
  #pull(level: Level, x: number, out: number): void {
    const { slabs, kinds, matrices } = level;
    const { corners } = level.mesh;
    if (level === this.#finest && this.#modeFactors)
      this.#space.overSlabs(kernels, 'pullVoxels', slabs, [corners, this.#modeFactors, this.#scratch, x, out]);
    else
      this.#space.overSlabs(kernels, 'pullElements', slabs, [
        this.#freedoms,
        corners,
        kinds,
        matrices,
        this.#scratch,
        x,
        out,
      ]);
  }

  /** Unless it starts from zero, it needs the residual to hold b, as it leaves it. */
  #smooth(level: Level, [b, x, residual]: readonly number[], steps: readonly number[], isFromZero: boolean): void {
    steps.forEach((weight, step) => {
      const isFirst = isFromZero && step === 0;
      if (!isFirst) this.#pull(level, x, residual);
      this.#space.overItems(
        levels,
        'relaxNodes',
        [NODES_A_CHUNK, level.mesh.faces.length],
        [this.#freedoms, level.mesh.faces, this.#free, level.bounds, weight, Number(isFirst), b, residual, x],
      );
    });
  }

  #cycle(level: Level, work: readonly number[], depth: number, isFromZero: boolean): void {
    const [b, x, residual] = work;
    const steps = depth < 2 ? FINE_STEPS : DEEP_STEPS;
    this.#smooth(level, work, steps, isFromZero);
    const { coarse, mesh } = level;
    if (coarse) {
      const { owned, parents, places, starts, sources, weights, corners, faces } = coarse.relation;
      const between = [
        this.#freedoms,
        mesh.corners,
        owned,
        parents,
        places,
        starts,
        sources,
        weights,
        corners,
      ] as const;
      this.#pull(level, x, residual);
      coarse.level.vectors.combine(coarse.work[0]);
      this.#space.overSlabs(levels, 'restrictElements', coarse.slabs, [...between, b, residual, coarse.work[0]]);
      this.#cycle(coarse.level, coarse.work, depth + 1, true);
      const isWorthTwo = depth > 0 && faces.length >= LEAST_NODES_TWICE && 3 * faces.length < mesh.faces.length;
      if (isWorthTwo) this.#cycle(coarse.level, coarse.work, depth + 1, false);
      this.#space.overSlabs(levels, 'interpolateElements', coarse.slabs, [...between, coarse.work[1], x]);
    }
    this.#smooth(level, work, steps, false);
  }
}
