import { liveCounts } from '../topology/live-counts.ts';
import type { Range } from '../values.ts';
import { coarsestStep } from './grain.ts';
import { sealedFrom } from './levels.ts';
import { longestOf, type Stretch } from './stretches.ts';

/** The longest part of a stretch on which the solid's Betti numbers are nearest to the surface's own. */
function truestPart({ diagram, lasting, pores, evidence }: Range, { from, to }: Stretch): Stretch {
  const { dimension, birth, death } = diagram;
  const events = Array.from(lasting, (pair) => [birth[pair], death[pair]]).flat();
  const levels = Float64Array.from(new Set([from, ...events.filter((level) => from < level && level < to)])).sort();
  const faults = new Float64Array(levels.length);
  [evidence?.pieces ?? 1, pores, evidence?.cavities ?? 0].forEach((own, k) => {
    const live = liveCounts(diagram, levels, (pair) => death[pair] > from && dimension[pair] === k);
    live.forEach((count, i) => (faults[i] += Math.abs(count - own)));
  });
  const fewest = faults.reduce((a, b) => Math.min(a, b));
  const parts = Array.from(levels, (level, i) => ({ from: level, to: levels[i + 1] ?? to }));
  return longestOf(parts.filter((_, i) => faults[i] === fewest)) ?? { from, to };
}

/** The level to take when no target is set: between cMin and cTouch, where the solid has the surface's topology. */
export function preferredLevel(range: Range): number {
  if (range.trade) return range.trade.c;
  const from = sealedFrom(range);
  let to = Math.min(range.cTouch ?? Infinity, range.cMax1 ?? Infinity);
  if (range.diagram.provenance?.signed && from < 0 && to > 0) return 0;
  // With no pores there is no middle: stay clear of the pinholes, and wide enough for the grid.
  if (range.cMax1 === null) to = Math.min(to, 2 * Math.max(1.5 * from, coarsestStep(range.diagram)) - from);
  if (to <= from) return from;
  const part = truestPart(range, { from, to });
  return (part.from + part.to) / 2;
}
