/** The remainder of each byte, then of each byte with one to seven zeros after it: eight bytes are taken at a step. */
const TABLE = new Int32Array(8 * 256);
for (let i = 0; i < TABLE.length; i++) {
  let remainder = i < 256 ? i : TABLE[i - 256];
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  TABLE[i] = remainder;
}

const remainderOf = (word: number, table: number): number =>
  TABLE[table + 768 + (word & 255)] ^
  TABLE[table + 512 + ((word >>> 8) & 255)] ^
  TABLE[table + 256 + ((word >>> 16) & 255)] ^
  TABLE[table + (word >>> 24)];

/** The CRC-32 of PNG and zip. `before` is that of the bytes that came earlier. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const { buffer, byteOffset, length } = bytes;
  const view = new DataView(buffer, byteOffset, length);
  let [crc, i] = [~before, 0];
  for (; i + 8 <= length; i += 8) {
    crc = remainderOf(crc ^ view.getInt32(i, true), 1024) ^ remainderOf(view.getInt32(i + 4, true), 0);
  }
  for (; i < length; i++) crc = TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
