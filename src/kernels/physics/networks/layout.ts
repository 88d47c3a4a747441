// What the network kernels and their drivers must agree on.

/** What `visitSlab` does with each node's residual. */
export enum Visit {
  Forward,
  Backward,
  Store,
  Restrict,
}

/** A ring grid's cell has a bit for each lane in which it is loaded, and one for being open. With none it is a wall. */
export const LOADED = 7;
export const OPEN = 8;
/** A ring grid's scratch for each seat: the six offsets. */
export const OFFSETS_BYTES = 64;
