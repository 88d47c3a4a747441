// The equations of a mesh of equal hexahedra, never assembled, with a Galerkin multigrid cycle as their preconditioner.
import levels from '../../wasm/hex-levels.generated.ts';
import kernels from '../../wasm/hexahedra.generated.ts';
import { modeFactors } from './element.ts';
import { halve, layersOf, type Widths } from './halving.ts';
import { coarsenMesh, type Transfer } from './hex-coarsening.ts';
import type { HexMesh } from './hex-mesh.ts';
import type { System } from './system.ts';
import { Vectors } from './vectors.ts';
import type { Slabs, Workspace } from './workspace.ts';

/** As in assembly/hex-layout.ts. */
const SCRATCH_BYTES = 8192;
const [ELEMENTS_A_SLAB, NODES_A_CHUNK, KINDS_A_CHUNK] = [512, 4096, 32];

/** Whether a freedom is held, in a lane, at a node on some faces of the sample. */
export type Holds = (faces: number, freedom: number, lane: number) => boolean;

interface Level {
  readonly nodes: number;
  readonly slabs: Slabs;
  readonly corners: number;
  readonly faces: number;
  readonly kinds: number;
  readonly matrices: number;
  /** A diagonal matrix that is no less than the level's own. */
  readonly bounds: number;
  readonly vectors: Vectors;
  coarse?: {
    readonly level: Level;
    readonly interpolation: TransferAt;
    readonly restriction: TransferAt;
    /** Its b, x and residual. */
    readonly work: readonly [number, number, number];
  };
}

type TransferAt = readonly [starts: number, sources: number, weights: number];

/** Jacobi steps with these weights damp all but the least eigenvalues in (0, 1], as Chebyshev's polynomial does. */
function chebyshevWeights(degree: number, from: number): number[] {
  return Array.from(
    { length: degree },
    (_, i) => 2 / (1 + from + (1 - from) * Math.cos((Math.PI * (i + 0.5)) / degree)),
  );
}

const FINE_STEPS = chebyshevWeights(2, 0.1);
const COARSE_STEPS = chebyshevWeights(2, 0.1);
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
      new Int32Array(mesh.cells.length),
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
    const { slabs, corners } = this.#finest;
    this.vectors.combine(out);
    this.#space.overSlabs(kernels, 'loadElements', slabs, [this.#freedoms, corners, choices, forces, out]);
  }

  #levelOf(mesh: HexMesh, widths: Widths, ofElement: Int32Array, matrices: number, kindCount: number): Level {
    const [space, freedoms, scratch] = [this.#space, this.#freedoms, this.#scratch];
    const { arena } = space;
    const [nodes, size] = [mesh.faces.length, 8 * freedoms];
    const slabs = space.slabsOf(layersOf(mesh.cells, widths), ELEMENTS_A_SLAB);
    const [corners, faces, kinds] = [mesh.corners, mesh.faces, ofElement].map((array) => arena.put(array));
    const [diagonals, bounds] = [arena.allocate(4 * size * kindCount), arena.zeros(4 * freedoms * nodes)];
    space.overItems(levels, 'boundMatrices', [KINDS_A_CHUNK, kindCount], [size, matrices, scratch, diagonals]);
    space.overSlabs(levels, 'boundNodes', slabs, [freedoms, corners, kinds, diagonals, bounds]);
    const vectors = new Vectors(space, freedoms * nodes, true);
    const own = { nodes, slabs, corners, faces, kinds, matrices, bounds, vectors };
    const halving = halve(widths);
    if (!halving) return own;

    const next = coarsenMesh(mesh, ofElement, widths, halving, space.pulse);
    const count = next.kinds.starts.length - 1;
    const merged = arena.allocate(4 * size * size * count);
    const [starts, children, places] = [next.kinds.starts, next.kinds.children, next.places].map((array) =>
      arena.put(array),
    );
    space.overItems(
      levels,
      'mergeMatrices',
      [KINDS_A_CHUNK, count],
      [size, starts, children, places, matrices, scratch, merged],
    );
    const put = (from: Transfer): TransferAt => [
      arena.put(from.starts),
      arena.put(from.sources),
      arena.put(from.weights),
    ];
    const [interpolation, restriction] = [put(next.interpolation), put(next.restriction)];
    const level = this.#levelOf(next.mesh, halving.widths, next.kinds.ofElement, merged, count);
    const work = [level.vectors.create(), level.vectors.create(), level.vectors.create()] as const;
    return { ...own, coarse: { level, interpolation, restriction, work } };
  }

  /** out −= A x. */
  #pull(level: Level, x: number, out: number): void {
    const { slabs, corners, kinds, matrices } = level;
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
        [NODES_A_CHUNK, level.nodes],
        [this.#freedoms, level.faces, this.#free, level.bounds, weight, Number(isFirst), b, residual, x],
      );
    });
  }

  #transfer(to: Level, transfer: TransferAt, adds: 0 | 1, x: number, out: number): void {
    this.#space.overItems(
      levels,
      'transferNodes',
      [NODES_A_CHUNK / 4, to.nodes],
      [this.#freedoms, ...transfer, adds, x, out],
    );
  }

  #cycle(level: Level, work: readonly number[], depth: number, isFromZero: boolean): void {
    const [b, x, residual] = work;
    const steps = depth === 0 ? FINE_STEPS : depth === 1 ? COARSE_STEPS : DEEP_STEPS;
    this.#smooth(level, work, steps, isFromZero);
    const { coarse } = level;
    if (coarse) {
      this.#pull(level, x, residual);
      this.#transfer(coarse.level, coarse.restriction, 0, residual, coarse.work[0]);
      this.#cycle(coarse.level, coarse.work, depth + 1, true);
      if (depth >= 1 && 3 * coarse.level.nodes < level.nodes) this.#cycle(coarse.level, coarse.work, depth + 1, false);
      this.#transfer(level, coarse.interpolation, 1, coarse.work[1], x);
      level.vectors.combine(residual, [1, b]);
    }
    this.#smooth(level, work, steps, false);
  }
}
