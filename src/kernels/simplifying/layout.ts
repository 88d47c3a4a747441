// What the driver and the kernels agree on.

export const NONE = -1;

/**
 * The words of a vertex of the thinned mesh, after four of its place: the cost below which its collapses have failed,
 * its number in the output, and its number in a block. In a block's own copy, `Number` is that of its anchor instead, or
 * NONE outside the cell, and `Sweep` is the last in which its fan changed.
 */
export enum Vertex {
  Untried = 4,
  Output,
  Number,
  Sweep,
  Words,
}

/** Bits for a vertex of the original. `Level` has all its triangles in one plane, and `Broken` is not manifold. */
export enum Kind {
  Rim = 1,
  Sharp = 2,
  Level = 4,
  Broken = 8,
}

/**
 * Bits of a triangle's fourth word. `Face` is 0 if it is curved, 1 to 6 in a side of the box, and 7 in another plane.
 * `Moved` is not yet tested for crossings, and `Doubtful` was put back when a collapse turned out wrong.
 */
export enum Mark {
  Face = 7,
  Dead = 8,
  Moved = 16,
  Crossing = 32,
  Doubtful = 64,
  All = 255,
}

/** Above its marks, a triangle has a bound on its deviation, in units of which the tolerance has this many. */
export const FULL_BOUND = 1 << 28;
export const UNMEASURED = 2 * FULL_BOUND;

/** The scratch space of a seat: so much for each triangle of a block, and so much besides. */
export const BYTES_A_TRIANGLE = 448;
export const SPARE_BYTES = 1 << 19;
