import type { Progress } from '../support/progress.ts';
import type { Arena } from '../wasm/arena.ts';
import spline from './band.generated.ts';
import { basisAt } from './basis.ts';

/** A matrix for one axis whose rows are each a short run of weights. */
export interface Band {
  readonly inputs: number;
  readonly rows: readonly { readonly first: number; readonly weights: readonly number[] }[];
}

/** B: from controls to evenly spaced samples. */
export function samplingBand(controls: number, samples: number): Band {
  return {
    inputs: controls,
    rows: Array.from({ length: samples }, (_, i) => basisAt(i / Math.max(1, samples - 1), controls)),
  };
}

/** W·Bᵀ: each control becomes the mean of the samples, weighted by its basis function. */
export function averagingBand(sampling: Band): Band {
  const rows = transposeOf(sampling).rows.map(({ first, weights }) => {
    const sum = weights.reduce((a, b) => a + b, 0);
    return { first, weights: sum > 0 ? weights.map((weight) => weight / sum) : [] };
  });
  return { inputs: sampling.rows.length, rows };
}

export function identityBand(size: number): Band {
  return { inputs: size, rows: Array.from({ length: size }, (_, first) => ({ first, weights: [1] })) };
}

export function transposeOf({ inputs, rows }: Band): Band {
  const columns = Array.from({ length: inputs }, () => ({ first: 0, weights: [] as number[] }));
  rows.forEach(({ first, weights }, row) => {
    weights.forEach((weight, k) => {
      if (columns[first + k].weights.push(weight) === 1) columns[first + k].first = row;
    });
  });
  return { inputs: rows.length, rows: columns };
}

/** The matrix product a·b. */
export function productOf(a: Band, b: Band): Band {
  const rows = a.rows.map((row) => {
    const parts = b.rows.slice(row.first, row.first + row.weights.length);
    const first = Math.min(...parts.map((part) => part.first));
    const end = Math.max(...parts.map((part) => part.first + part.weights.length));
    const weights = Array.from({ length: end - first }, () => 0);
    parts.forEach((part, i) =>
      part.weights.forEach((weight, k) => (weights[part.first + k - first] += row.weights[i] * weight)),
    );
    return { first, weights };
  });
  return { inputs: b.inputs, rows };
}

const wholeVectors = (count: number): number => 4 * Math.ceil(count / 4);

function putBand(arena: Arena, { inputs, rows }: Band): number {
  const taps = wholeVectors(Math.max(...rows.map(({ weights }) => weights.length)));
  const words = new Int32Array(3 + rows.length * (1 + taps));
  const floats = new Float32Array(words.buffer);
  words.set([rows.length, inputs, taps]);
  rows.forEach(({ first, weights }, i) => {
    // Moved back where need be, so that no row reads more than a vector past the inputs.
    const start = Math.max(0, Math.min(first, inputs - taps));
    words[3 + i] = start;
    floats.set(weights, 3 + rows.length + i * taps + first - start);
  });
  return arena.put(words);
}

/** A volume in the arena, with `pitch` values from one row to the next. */
export interface Volume {
  readonly address: number;
  readonly pitch: number;
}

/** Applies one band along each axis. */
export function applyBands(
  arena: Arena,
  bands: readonly Band[],
  source: Volume,
  out: Volume,
  progress?: Progress,
): void {
  arena.scope(() => {
    const [x, y, z] = bands.map((band) => putBand(arena, band));
    const scratchBytes = 64 * Math.ceil((source.pitch * (bands[1].inputs + 1) + 64) / 16);
    const scratch = arena.allocate(arena.seats * scratchBytes);
    arena.each(
      spline,
      'applyBands',
      bands[2].rows.length,
      [source.address, source.pitch, out.address, out.pitch, x, y, z, scratch, scratchBytes],
      progress,
    );
  });
}
