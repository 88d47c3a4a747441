// What the driver and the kernels agree on.

export const NONE = -1;

/** The numbers of a job, each a float64. Those before `Tolerance` are addresses. */
export enum Job {
  Points,
  Normals,
  Kinds,
  Corners,
  Twins,
  Leaving,
  Vertices,
  Triangles,
  Tolerance,
  Slack,
  IsCut,
  Low,
  High = 14,
  Size = 17,
}

/** The words of a vertex of the thinned mesh, after four of its place. `Number` is the driver's, `Sweep` a block's. */
export enum Vertex {
  Anchor = 4,
  Untried,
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

/** Bits of a triangle's fourth word. `Face` is 0 if it is curved, 1 to 6 in a side of the box, and 7 in another plane. */
export enum Mark {
  Face = 7,
  Dead = 8,
  Unmeasured = 16,
  Moved = 32,
  Faulty = 64,
  Tight = 128,
}

/** What a block reports, each in a float32. */
export enum Outcome {
  SquaredDeviation,
  IsUnfinished,
  Size,
}

/** The scratch space of a seat: so much for each triangle of a block, and so much besides. */
export const BYTES_A_TRIANGLE = 768;
export const SPARE_BYTES = 1 << 20;
