// The data sets that other projects' writers made, and helpers to load such sets.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { load } from '../../src/nodes/source/load.ts';
import { join, pack } from './input-files.js';
import { runNode } from './nodes.js';
import { root } from './shared.js';

/** The path of each file or folder in a folder of test/fixtures/written, by its name. */
export function written(folder) {
  const base = joinPath(root, 'test/fixtures/written', folder);
  return Object.fromEntries(readdirSync(base).map((name) => [name, joinPath(base, name)]));
}

/** The bytes of a file, or of each file in a folder, by name. */
export function contentsOf(path) {
  const paths = statSync(path).isDirectory() ? readdirSync(path).map((name) => joinPath(path, name)) : [path];
  return Object.fromEntries(paths.map((file) => [file.replace(/.*[/\\]/, ''), readFileSync(file)]));
}

/** Runs Load on files given as contents by name, in that order. */
export function loaded(contents, params) {
  const files = Object.fromEntries(Object.entries(contents).map(([name, content]) => [name, Buffer.from(content)]));
  const file = Object.entries(files).map(([name, { length }]) => ({ name, hash: name, size: length }));
  return runNode(load, {}, { file, ...params }, files);
}

/** The samples of every scan in those tests: x + 7y + 35z on 7 × 5 × 3 voxels. */
export const RAMP = Array.from({ length: 105 }, (_, i) => i);

/** A zip, written with no help from the code under test. `claim` may change the sizes and flags of an entry. */
export function zip(contents, claim = {}) {
  const [parts, directory] = [[], []];
  for (const [name, content] of Object.entries(contents)) {
    const [bytes, path] = [Buffer.from(content), Buffer.from(name)];
    const packed = deflateRawSync(bytes);
    const { size = bytes.length, flags = 0, checksum = crc32(bytes) } = claim;
    const common = join(
      pack('Uint16', [20, flags, 8, 0, 0]),
      pack('Uint32', [checksum, packed.length, size]),
      pack('Uint16', [path.length, 0]),
    );
    directory.push(join('PK\x01\x02\x14\0', common, Buffer.alloc(10), pack('Uint32', [join(...parts).length]), path));
    parts.push(join('PK\x03\x04', common, path, packed));
  }
  const [body, listing] = [join(...parts), join(...directory)];
  const counts = pack('Uint16', [0, 0, parts.length, parts.length]);
  return join(body, listing, 'PK\x05\x06', counts, pack('Uint32', [listing.length, body.length]), [0, 0]);
}

/** A 3MF package of a model's XML. */
export function threeMf(model, more = {}) {
  const relationship =
    '<Relationship Target="/3D/my%20part.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>';
  return zip({ '_rels/.rels': `<Relationships>${relationship}</Relationships>`, '3D/My part.model': model, ...more });
}

export const nrrd = (fields, data = []) => join(`NRRD0005\n# a comment\n${fields.join('\n')}\nkey:=value\n\n`, data);

/** One page of bytes in one strip. */
export function tiff(data, tags, next = 0) {
  const entries = Object.entries({ 256: 2, 257: 2, 258: 8, 273: 8, 279: data.length, ...tags });
  const directory = entries.flatMap(([tag, value]) => [pack('Uint16', [Number(tag), 4]), pack('Uint32', [1, value])]);
  return join(
    'II*\0',
    pack('Uint32', [8 + data.length]),
    data,
    pack('Uint16', [entries.length]),
    ...directory,
    pack('Uint32', [next]),
  );
}
