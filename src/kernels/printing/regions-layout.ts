// What regions.ts and regions.wasm.ts must agree on.

/** The words of a layer's job. */
export enum Slot {
  Bits,
  /** For each row, its first run. */
  FirstRuns,
  /** For each run, the pixel after its last. */
  Ends,
  /** For each run, its region. */
  Labels,
  /** Pairs of solid regions that meet at a corner. */
  Corners,
  CornerCount,
  Regions,
  /** A `Row` for each region. */
  Table,
  /** Pairs of a region and one that it touches in the layer before. */
  Links,
  LinkRoom,
  /** All the links, also those that there was no room for. */
  LinkCount,
  Words,
}

/** The words of a region. */
export enum Row {
  IsSolid,
  Area,
  /** The middle of its longest run. */
  Pixel,
  LongestRun,
  /** The last region that it was linked to, below and above, which spares most repeats. */
  Below,
  Above,
  Words,
}
