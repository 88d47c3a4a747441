// What regions.ts and regions.wasm.ts must agree on.

/** The words of a layer. Its regions are the parts of its void, and then those of its solid. */
export enum Slot {
  /** The job that labelled its void. That of its solid comes next. */
  Jobs,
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
  Area,
  /** The middle of its longest run. */
  Pixel,
  LongestRun,
  /** The last region that it was linked to, below and above, which spares most repeats. */
  Below,
  Above,
  Words,
}
