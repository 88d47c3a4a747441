// Writes the bits of a deflate stream, least first. It may touch eight bytes past the last.

let out: usize = 0;
let pending: u64 = 0;
let pendingBits: u64 = 0;

export function startBits(address: usize): void {
  out = address;
  pending = 0;
  pendingBits = 0;
}

/** At most 56 bits. */
export function emitBits(bits: u64, count: i32): void {
  pending |= bits << pendingBits;
  pendingBits += u64(count);
  store<u64>(out, pending);
  out += usize(pendingBits >> 3);
  pending >>= pendingBits & ~7;
  pendingBits &= 7;
}

/** A code holds its bits, and their count in the top byte. */
export function emit(code: i32): void {
  emitBits(u64(code & 0xffffff), code >> 24);
}

/** Fills the last byte with zeros, and returns the address after it. */
export function endBits(): usize {
  return out + usize(pendingBits > 0);
}
