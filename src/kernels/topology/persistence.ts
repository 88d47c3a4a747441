import { part, type Progress, silent } from '../support/progress.ts';
import { countAtMost } from '../support/sorted.ts';
import type { Construction, Grid, Pairs } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import { type MorseComplex, morseComplexOf } from './morse-gradient.ts';
import { pairExtrema, pairLoops } from './morse-pairing.ts';
import kernels from './morse-pairs.generated.ts';

const CELLS_PER_CALL = 8192;

function ranksOf(values: Float64Array, progress: Progress): Int32Array {
  const sorted = values.toSorted();
  const ranks = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    ranks[i] = countAtMost(sorted, values[i]);
    if (i % 65536 === 0) progress(0);
  }
  return ranks;
}

function listPairs(
  arena: Arena,
  { layout, counts }: MorseComplex,
  killers: number,
  dual: boolean,
): Omit<Pairs, 'birth' | 'death'> {
  const most = counts[0] + counts[2];
  const [births, deaths] = [0, 1].map(() => arena.view(Int32Array, arena.allocate(4 * most), most));
  const [lows, highs] = dual ? [deaths, births] : [births, deaths];
  const dimension = new Uint8Array(most);
  // In the dual, the piece that never dies is among the pairs already: it is the cavity of the shell.
  let count = dual ? 0 : 1;
  if (!dual) [births[0], deaths[0]] = [arena.exports(kernels).lowestSample(layout), -1];
  for (const k of [0, 1, 2]) {
    const [start, own] = [count, dual ? 2 - k : k];
    for (let from = 0, end = counts[Math.max(own, 1)]; from < end; from += CELLS_PER_CALL) {
      const to = Math.min(from + CELLS_PER_CALL, end);
      count = arena
        .exports(kernels)
        .listPairs(layout, dual ? 2 : 1, own, from, to, killers, lows.byteOffset, highs.byteOffset, count);
    }
    dimension.fill(k, start, count);
  }
  return {
    dimension: dimension.slice(0, count),
    birthSample: births.slice(0, count),
    deathSample: deaths.slice(0, count),
  };
}

/**
 * The persistence pairs of a grid's sub-level sets over Z/2, exactly, without those of zero length.
 * The cell construction comes by duality from the vertex construction of the reversed grid inside a shell:
 * there a pair of dimension k is one of dimension 2 − k, with birth and death exchanged.
 */
export function persistencePairs(
  grid: Pick<Grid, 'shape' | 'values' | 'precise'>,
  construction: Construction,
  progress: Progress = silent,
): Pairs {
  const dual = construction === 'cell';
  const values = grid.precise ?? grid.values;
  const order = grid.precise ? ranksOf(grid.precise, progress) : grid.values;
  return withArena((arena) => {
    const complex = morseComplexOf(arena, order, grid.shape, dual, part(progress, 0, 0.35));
    pairExtrema(arena, complex, 1, part(progress, 0.35, 0.45));
    pairExtrema(arena, complex, 2, part(progress, 0.45, 0.6));
    const killers = pairLoops(arena, complex, dual, part(progress, 0.6, 1));
    const { dimension, birthSample, deathSample } = listPairs(arena, complex, killers, dual);
    const [birth, death] = [new Float64Array(dimension.length), new Float64Array(dimension.length)];
    for (let i = 0; i < birth.length; i++) {
      birth[i] = values[birthSample[i]];
      death[i] = deathSample[i] < 0 ? Infinity : values[deathSample[i]];
    }
    return { dimension, birth, death, birthSample, deathSample };
  });
}
