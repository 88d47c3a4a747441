// What the Morse kernels and their TypeScript drivers must agree on. Both import this file, so it holds plain numbers only.

// The words of a complex's block.
/** Six: from a vertex to the other end of each of its edges. */
export const STEPS = 0;
/** The addresses of each vertex's key, of each vertex's star code, of the table of stars and of the buckets. */
export const KEYS = STEPS + 6;
export const CODES = KEYS + 1;
export const TABLE = CODES + 1;
export const BUCKETS = TABLE + 1;
export const VERTEX_COUNT = BUCKETS + 1;
/** Four each, by dimension: the addresses of the critical cells, of their ranks and of the cells by rank; their counts. */
export const CELLS = VERTEX_COUNT + 1;
export const RANKS = CELLS + 4;
export const SORTED_CELLS = RANKS + 4;
export const COUNTS = SORTED_CELLS + 4;
/** Two, for edges and for squares: the address of the extremum that each is paired with. */
export const KILLED = COUNTS + 4;
export const LAYOUT_WORDS = KILLED + 2;

// The words of a pool of columns.
export const POOL_NEXT = 0;
export const POOL_END = 1;
/** Raised by a kernel that lacks room. */
export const POOL_IS_SHORT = 2;
export const POOL_WORDS = 3;

/** Critical cells are listed by vertex, with an index of where each run of 2^BUCKET_BITS vertices starts. */
export const BUCKET_BITS = 5;
/** There are under 16,000 possible stars. Each slot has a word, and after all those an entry. */
export const STAR_SLOTS = 0x8000;
export const STAR_ENTRY_BYTES = 32;
