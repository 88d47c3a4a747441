import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as zlib from 'node:zlib';
import fc from 'fast-check';
import { crc32 } from '../../src/formats/crc32.ts';
import { storedEntry, streamedEntry, zipPieces } from '../../src/formats/writers/zip.ts';
import { codeLengths } from '../../src/kernels/deflating/huffman.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { needsTool } from '../support/print-readers.js';
import { scratchFolder } from '../support/scratch.js';

const random = seededRandom(1);
const noise = (length) => Uint8Array.from({ length }, () => 256 * random());

/** Copies of every length from every distance, with some beyond the reach of a match. */
function echoes(length) {
  const bytes = noise(length);
  for (let at = 40_000; at < length; at += 1 + Math.floor(300 * random())) {
    const distance = Math.ceil(40_000 ** random());
    for (const end = Math.min(length, at + 300 * random()); at < end; at++) bytes[at] = bytes[at - distance];
  }
  return bytes;
}

test('zlib inflates a streamed entry to what went in, and agrees on its checksum', () => {
  const window = (length) => Buffer.concat(Array.from({ length: 3 }).fill(noise(length)));
  const inputs = [0, 1, 7, 2 ** 18, 2 ** 18 + 1].flatMap((length) => [noise(length), new Uint8Array(length)]);
  for (const bytes of [...inputs, window(32_768), window(32_769), echoes(4.5e6)]) {
    const entry = streamedEntry('a', [bytes.subarray(0, 5), bytes.subarray(5)]);
    assert.ok(zlib.inflateRawSync(Buffer.concat([...entry.packed])).equals(bytes), `${bytes.length} bytes`);
    assert.deepEqual([entry.size, entry.crc], [bytes.length, zlib.crc32(bytes)]);
  }
});

test("a mesh's text is packed about as tightly as by zlib's fastest level", () => {
  const corner = (i) => 100_000 + Math.floor(i / 2 + 40 * random());
  const lines = Array.from({ length: 20_000 }, (_, i) => `<t v1="${corner(i)}" v2="${corner(i)}" v3="${corner(i)}"/>`);
  const text = Buffer.from(lines.join('\n'));
  const packed = Buffer.concat([...streamedEntry('a', [text]).packed]);
  assert.ok(packed.length < 1.1 * zlib.deflateRawSync(text, { level: 1 }).length);
});

test('codes for very uneven counts are complete, and no longer than deflate allows', () => {
  const lengths = codeLengths(Array.from({ length: 286 }, (_, i) => (i < 30 ? 2 ** i : 0)));
  assert.ok(Math.max(...lengths) <= 15);
  assert.equal(
    lengths.reduce((sum, length) => sum + 2 ** -length, 0),
    1,
  );
});

test("a checksum taken in two parts, from any address, is zlib's", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 60, size: 'max' }), fc.nat(60), (bytes, cut) => {
      assert.equal(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut))), zlib.crc32(Buffer.from(bytes)));
    }),
    { seed: 1 },
  );
});

test('Python finds ZIP64 in the entry that passes 4 GiB, and in no other', needsTool('python3'), () => {
  const path = join(scratchFolder(), 'a.zip');
  // Only the directory is read, so an entry can claim a size that would take long to make.
  const entries = [2 ** 32 - 2, 2 ** 32 + 5].map((size) => ({ ...streamedEntry(`${size}`, []), size }));
  writeFileSync(path, Buffer.concat([...zipPieces([...entries, storedEntry('last', Buffer.from('whole'))])]));
  const program = `import sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
print([(entry.file_size, entry.extra[:2].hex()) for entry in archive.infolist()], archive.read('last'))`;
  assert.equal(
    execFileSync('python3', ['-c', program, path], { encoding: 'utf8' }).trim(),
    `[(4294967294, ''), (4294967301, '0100'), (5, '')] b'whole'`,
  );
});
