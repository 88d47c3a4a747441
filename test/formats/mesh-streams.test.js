import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chunksOf } from '../../src/formats/writers/content.ts';
import { plyFile } from '../../src/formats/writers/ply.ts';
import { stlFile } from '../../src/formats/writers/stl.ts';
import { threeMfFile } from '../../src/formats/writers/three-mf.ts';
import { streamOf } from '../../src/kernels/meshing/stream.ts';
import { assertClose } from '../support/fields.js';
import { read3mf, readPly, readStl } from '../support/print-readers.js';

const [RINGS, AROUND] = [6, 1500];
const SHIFT = [-1e6, 2, 0.5];

/** A ring of a tube, and the triangles that join it to the one below. */
function ringAt(ring) {
  const places = Array.from({ length: AROUND }, (_, i) => i);
  const at = (level, i) => level * AROUND + (i % AROUND);
  const quad = (i) => [0, 1].flatMap((half) => [at(ring - 1, i), at(ring - 1 + half, i + 1), at(ring, i + 1 - half)]);
  const angle = (2 * Math.PI) / AROUND;
  return {
    positions: Float64Array.from(places.flatMap((i) => [1e6 + Math.cos(angle * i), Math.sin(angle * i), ring / 3])),
    triangles: Uint32Array.from(ring === 0 ? [] : places.flatMap(quad)),
  };
}

const rings = Array.from({ length: RINGS }, (_, ring) => ringAt(ring));
const tube = {
  positions: Float64Array.from(rings.flatMap(({ positions }) => [...positions])),
  triangles: Uint32Array.from(rings.flatMap(({ triangles }) => [...triangles])),
};
const held = streamOf(tube);

/** The tube a ring at a time, with a count of the passes over it. */
function streamWith(known, pieces = rings) {
  const stream = {
    ...known,
    box: held.box,
    passes: 0,
    *pieces(progress) {
      stream.passes++;
      for (const [i, piece] of pieces.entries()) {
        progress((i + 1) / pieces.length);
        yield piece;
      }
    },
  };
  return stream;
}

const bytesOf = (content, progress = () => {}) => Buffer.concat([...chunksOf(content, progress)]);

/** `passes` are those of a mesh too large to keep, with counts and without. */
const FORMATS = {
  STL: { write: (stream, budget) => stlFile(stream, SHIFT, budget), read: readStl, shift: SHIFT, passes: [1, 2] },
  '3MF': { write: (stream, budget) => threeMfFile(stream, SHIFT, budget), read: read3mf, shift: SHIFT, passes: [2, 2] },
  PLY: { write: (stream, budget) => plyFile(stream, {}, budget), read: readPly, shift: [0, 0, 0], passes: [2, 3] },
};

for (const [name, { write, read, shift, passes }] of Object.entries(FORMATS)) {
  test(`${name} from pieces has each corner in its place`, () => {
    const { positions, triangles } = read(bytesOf(write(streamWith({}))));
    assert.equal(triangles.length, tube.triangles.length);
    tube.triangles.forEach((vertex, corner) =>
      shift.forEach((by, axis) =>
        assertClose(positions[3 * triangles[corner] + axis], tube.positions[3 * vertex + axis] + by, 2e-7),
      ),
    );
  });

  test(`${name} is the same file however the mesh comes, which is made again only if it is too large to keep`, () => {
    const whole = bytesOf(write(held));
    const taken = [undefined, 50_000].flatMap((budget) =>
      [{ counts: held.counts }, {}].map((known) => {
        const stream = streamWith(known);
        assert.ok(bytesOf(write(stream, budget)).equals(whole));
        return stream.passes;
      }),
    );
    assert.deepEqual(taken, [1, 1, ...passes]);
  });

  test(`the size of ${name} comes from counts or an estimate, and never from a pass`, () => {
    const streams = [{ counts: held.counts }, { estimate: held.counts }, {}].map((known) => streamWith(known));
    const [counted, estimated, unknown] = streams.map((stream) => write(stream).size());
    assert.deepEqual([counted, estimated], [write(held).size(), write(held).size()]);
    assert.ok(unknown < 2000);
    assert.deepEqual(
      streams.map((stream) => stream.passes),
      [0, 0, 0],
    );
  });

  test(`progress rises through ${name}, which can be cancelled in any pass`, () => {
    const told = [];
    bytesOf(write(streamWith({ estimate: held.counts }), 0), (fraction) => told.push(fraction));
    assert.ok(told.every((fraction, i) => fraction >= (told[i - 1] ?? 0) && fraction <= 1));
    assert.ok(told.filter((fraction) => fraction > 0.1 && fraction < 0.7).length >= 4 && told.at(-1) > 0.75);
    for (let pass = 1; pass <= passes[1]; pass++) {
      const stream = streamWith({});
      let calls = 0;
      const { pieces } = stream;
      const counting = { ...stream, pieces: (progress) => pieces((fraction) => (calls++, progress(fraction))) };
      assert.throws(() => bytesOf(write(counting, 0), () => assert.notEqual(stream.passes, pass)));
      assert.equal(calls, (pass - 1) * RINGS + 1);
    }
  });

  test(`${name} refuses a stream that turns out empty`, () => {
    assert.throws(() => bytesOf(write(streamWith({}, []))), /no triangles/);
  });
}
