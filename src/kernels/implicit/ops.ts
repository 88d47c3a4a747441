// The instructions of an implicit field's program. program.ts writes them and program.wasm.ts runs them.
// Each is a code and its arguments, and works on a stack of blocks of values.

export enum Op {
  End,
  /** Push the distance to a shape: centre, half sides, and the heights between which z is held. */
  Box,
  Cylinder,
  Ball,
  /** Push a grid's value: its table, the place of its first sample, the same heights, and its slope beyond its box. */
  Grid,
  /** Push a periodic cell's distance: its table, a `Mapping`, the mapping's centre in x and y, and its constant. */
  Cell,
  /** Push what the instructions up to the next `End` give at other places: a matrix of three rows of four, and whether rows stay rows. */
  Remap,
  /** Push the block that lies so many below the top. */
  Copy,
  Abs,
  /** Multiply the top, then add. */
  Scale,
  /** Make the top solid at every level or at none: the lowest level, and the highest. */
  Harden,
  /** Make the top agree with some bits: they, their shape, their first plane, the origin, inverse steps, and two flags. */
  Keep,
  /** Pass from the third to the second as the top rises: where that starts, and one over its length. */
  Blend,
  /** These put one block in the place of the top two. */
  Min,
  Max,
  Add,
  Multiply,
  Divide,
  Second,
  Top,
}

export enum Mapping {
  Straight,
  Graded,
  Cylindrical,
}

/** A table is an address, the samples along each axis, and the samples a millimetre: seven words. */
export const TABLE_WORDS = 7;
export const OP_BYTES = 64;
export const BLOCK = 256;
export const BLOCK_BYTES = 4 * BLOCK;
/** The blocks of a seat's scratch that lie before the stack. */
export const WORK_BLOCKS = 6;
