// NumPy's array file.

import type { Grid } from '../../kernels/values.ts';
import { latin1 } from '../encoding.ts';
import { NPY_SIGNATURE } from '../signatures.ts';

const CHUNK_SAMPLES = 2 ** 20;

/** A grid as an NPY array of shape (z, y, x): float32, or float64 when it has precise samples. */
export function* npyChunks(grid: Grid): Generator<Uint8Array> {
  const samples = grid.precise ?? grid.values;
  const dictionary = `{'descr': '<f${samples.BYTES_PER_ELEMENT}', 'fortran_order': False, 'shape': (${grid.shape.toReversed().join(', ')}), }`;
  // Version 1.0, and a length that starts the data at byte 128.
  const header = `${NPY_SIGNATURE}\x01\x00\x76\x00${dictionary.padEnd(117)}\n`;
  yield latin1(header);
  for (let at = 0; at < samples.length; at += CHUNK_SAMPLES)
    yield new Uint8Array(samples.slice(at, at + CHUNK_SAMPLES).buffer);
}
