// A sample's state, for solid.ts and flips.wasm.ts alike: its phase in the lowest bit, and flags above it.

export const VOID = 0;
export const SOLID = 1;
/** Its turn has come and it could not flip, so it is tried again when a neighbour has. */
export const WAITING = 2;
export const FIXED = 4;
/** The same as waiting, but it stays until the move ends. */
export const ANCHORED = 8;

/** In the tables' bytes: after the masks of 12 squares and 8 cubes comes the rank of each set of the octahedron's edges. */
export const RANKS = 4 * (12 + 8);
