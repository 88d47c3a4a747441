// What the kernels that label runs, and their drivers, must agree on.

/** The words of a job: one phase of some rows of bits. */
export enum Job {
  Bits,
  Rows,
  Runs,
  IsVoid,
  /** 1 if edges and corners join the phase too, and otherwise 0. */
  Reach,
  /** For each row, its first run. */
  FirstRuns,
  /** For each run, its first sample and the one after its last. */
  Spans,
  /** For each run, its part. */
  Labels,
  /** If not zero, room for the pairs of runs that meet only at a corner, from row to row of a plane. */
  Corners,
  CornerCount,
  Parts,
  Words,
}
