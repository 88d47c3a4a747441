// What the two sides of deflating agree on.

export const BLOCK_BYTES = 1 << 18;
export const HASH_BITS = 14;
/** The symbols of literals and lengths come first, then those of distances (RFC 1951, 3.2.5). */
export const LENGTH_SYMBOLS = 286;
export const SYMBOLS = LENGTH_SYMBOLS + 30;
export const END_OF_BLOCK = 256;
/** A block takes no more, even if each byte gets the longest code. */
export const PACKED_ROOM = 2 * BLOCK_BYTES + 256;
